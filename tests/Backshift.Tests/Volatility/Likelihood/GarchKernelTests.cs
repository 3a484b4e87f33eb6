using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

/// <summary>The kernel at every width, whatever the processor has, against the general loop.</summary>
public class GarchKernelTests
{
    [Theory]
    [InlineData(true, Presample.MeanSquare)]
    [InlineData(false, Presample.MeanSquare)]
    [InlineData(true, Presample.Backcast)]
    public void Every_width_agrees_with_the_general_loop(bool constant, Presample rule)
    {
        var model = new GarchModel(constant ? "y" : "y ~ 0") { Presample = rule };

        CheckEveryWidth(model, Returns.MarkPound, constant ? [0.05, 0.02, 0.2, 0.7] : [0.02, 0.2, 0.7]);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(9)]
    [InlineData(16)]
    [InlineData(17)]
    [InlineData(203)]
    public void The_stretches_join_at_any_length_and_any_persistence(int length)
    {
        double[] y = Returns.MarkPound[..length];

        CheckEveryWidth(new GarchModel(), y, [0.05, 0.1, 0.3, 0]);
        CheckEveryWidth(new GarchModel(), y, [-0.05, 0.01, 0.02, 0.97]);
        CheckEveryWidth(new GarchModel(), y, [0.05, 0.01, 0, 1]);
    }

    [Theory]
    [InlineData(1e-45)]
    [InlineData(1e-3)]
    [InlineData(1e45)]
    public void The_product_of_the_variances_stays_in_range_in_any_units(double unit)
    {
        double[] y = Vectors.Scaled(Returns.MarkPound.AsSpan(0, 501), unit);

        CheckEveryWidth(new GarchModel(), y, [0.05 * unit, 0.02 * unit * unit, 0.2, 0.7]);
    }

    [Fact]
    public void A_negative_variance_has_no_likelihood()
    {
        GarchLikelihood likelihood = new GarchModel().Fit(Returns.MarkPound).Likelihood;

        foreach (GarchKernel kernel in EveryWidth(likelihood))
        {
            Assert.True(double.IsNaN(kernel.Evaluate([0, -0.01, 0.2, 0.7], new double[4], new double[4, 4])));
        }
    }

    private static void CheckEveryWidth(GarchModel model, double[] y, double[] point)
    {
        GarchLikelihood tuned = model.Fit(y).Likelihood;
        var plain = new GarchLikelihood(tuned.Model, tuned.Sample, tuned.Presample, tuned.StartingValues)
        {
            Kernel = null,
        };
        double[] steps = Array.ConvertAll(point, value => value == 0 ? 1e-7 : 1e-6 * Math.Abs(value));
        double[] hessian = [.. Derivatives.Jacobian(plain.Gradient, point, steps).SelectMany(column => column)];
        double plainValue = GarchFilter.Create(plain.Model, point).Run(plain.Sample, plain.Presample);

        Expect.Close(plain.Scores(point).SelectMany(s => s), tuned.Scores(point).SelectMany(s => s), 1e-9);
        foreach (GarchKernel kernel in EveryWidth(tuned))
        {
            var gradient = new double[point.Length];
            var negativeHessian = new double[point.Length, point.Length];
            var information = new double[point.Length, point.Length];

            double value = kernel.Evaluate(point, gradient, negativeHessian);
            kernel.WriteExpectedInformation(point, information);

            Expect.Close(plainValue, value, 1e-13);
            Expect.Close(plain.Gradient(point), gradient, 1e-10);
            Expect.Close(hessian, negativeHessian.Cast<double>().Select(entry => -entry), 1e-6);
            Expect.Close(plain.ExpectedInformation(point).Cast<double>(), information.Cast<double>(), 1e-11);
        }
    }

    private static GarchKernel[] EveryWidth(GarchLikelihood likelihood) =>
        [
            OnLanes<ScalarLane>(likelihood),
            OnLanes<Lanes128>(likelihood),
            OnLanes<Lanes256>(likelihood),
            OnLanes<Lanes512>(likelihood),
        ];

    private static LaneGarchKernel<T> OnLanes<T>(GarchLikelihood likelihood)
        where T : unmanaged, ILanes<T> =>
        new(likelihood.Sample.Response, likelihood.Model.Constant, likelihood.Presample, likelihood.StartingValues);
}
