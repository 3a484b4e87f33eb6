using Backshift.Arima;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class ArimaStateTests
{
    private const int Horizon = 14;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Forecasts_are_the_conditional_moments_of_the_dense_normal(int seed)
    {
        var model = RandomArma.Draw(seed);
        double[] y = [0, .. Samples.Cumulate(Noise(24, seed))];
        if (seed % 2 == 0)
        {
            y[20] = double.NaN;
        }

        (Vector<double> means, Vector<double> variances) = ConditionalMoments(model, y[1..]);
        var dynamics = new ArimaDynamics(model.Structure, model.Coefficients, differences: [1]);

        ArimaState atOnce = dynamics.Filter(y)!.State;
        ArimaState inPieces = dynamics.Filter(y[..15])!.State.Append(y[15..18]).Append(y[18..]);

        Expect.Close(means, atOnce.Means(Horizon), 1e-5, 1e-5);
        Expect.Close(variances, atOnce.Variances(Horizon), 1e-5);
        Expect.Close(means, inPieces.Means(Horizon), 1e-5, 1e-5);
        Expect.Close(variances, inPieces.Variances(Horizon), 1e-5);
    }

    /// <summary>The moments of the next levels of an integrated series that started from zero.</summary>
    private static (Vector<double> Means, Vector<double> Variances) ConditionalMoments(
        RandomArma model,
        double[] levels
    )
    {
        int n = levels.Length;
        int[] past = [.. Enumerable.Range(0, n).Where(t => !double.IsNaN(levels[t]))];
        int[] future = [.. Enumerable.Range(n, Horizon)];
        Vector<double> observed = Vector<double>.Build.DenseOfEnumerable(past.Select(t => levels[t]));

        Matrix<double> covariance = DenseArma.Integrate(model.Covariance(n + Horizon));
        Matrix<double> across = DenseArma.Select(covariance, past, future);
        Matrix<double> weights = DenseArma.Select(covariance, past, past).Cholesky().Solve(across);
        Matrix<double> ofErrors =
            DenseArma.Select(covariance, future, future) - across.TransposeThisAndMultiply(weights);
        return (weights.TransposeThisAndMultiply(observed), ofErrors.Diagonal());
    }
}
