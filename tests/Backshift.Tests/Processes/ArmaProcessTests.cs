using System.Text.Json.Nodes;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Processes;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Processes;

public class ArmaProcessTests
{
    private static readonly ArmaProcess Mixed = new([0.5, 0.3], [0.4]) { InnovationVariance = 2 };

    [Fact]
    public void The_moments_and_weights_are_those_of_R()
    {
        // ARMAacf and ARMAtoMA of R 4.2.2.
        Expect.Close([7.769230769231, 98, 0.2033037623762, 0.01750121536218, 0.645, 0.024],
            [Mixed.Autocovariances(0)[0], Mixed.LongRunVariance, Mixed.Autocorrelations(10)[10], Mixed.PartialAutocorrelations(3)[3], Mixed.PsiWeights(3)[3], Mixed.PiWeights(3)[3]], 1e-11);
    }

    [Fact]
    public void Autocovariances_are_sums_of_psi_weights_and_integrals_of_the_spectrum() => Assert.All(Enumerable.Range(1, 20), seed =>
    {
        var random = new SeededRandom(seed);
        double[] ar = [.. Enumerable.Range(0, seed % 5).Select(_ => (1.2 * random.Uniform()) - 0.6)];
        Polynomials.FromPartials(ar);
        var process = new ArmaProcess(ar, random.Normals(seed % 4));
        double[] psi = process.PsiWeights(3000), covariances = process.Autocovariances(6);
        Expect.Close(Enumerable.Range(0, 7).Select(k => Vectors.Dot(psi, psi.AsSpan(k))), covariances, 1e-9, 1e-11);
        Expect.Close(covariances[2], Enumerable.Range(0, 1000).Average(j => 2 * Math.PI * process.SpectralDensity(j / 1000.0) * double.CosPi(4 * j / 1000.0)), 1e-8, 1e-10);
    });

    [Fact]
    public void Fractional_noise_has_its_closed_forms()
    {
        var process = new ArmaProcess { Fractional = 0.3 };
        Expect.Close([1.31645606213, 0.3 / 9.7, 0.3 * 1.3 / 2, 0.3 * 0.7 / 2], [process.Autocovariances(0)[0], process.PartialAutocorrelations(10)[10], process.PsiWeights(2)[2], process.PiWeights(2)[2]], 1e-10);
        Assert.Equal((double.PositiveInfinity, 0), (process.LongRunVariance, (process with { Fractional = -0.3 }).LongRunVariance));
        Expect.Refused(() => process with { Fractional = 0.5 }, "between -0.5 and 0.5");
    }

    [Fact]
    public void The_twin_has_the_same_spectrum_and_is_causal_and_invertible()
    {
        ArmaProcess wild = new([1, -2], [2.5, 1]), twin = wild.Twin();
        Assert.True(twin.Ar.IsInvertible && twin.Ma.IsInvertible && wild.IsStationary);
        Expect.Close(wild.SpectralDensity(0.17), twin.SpectralDensity(0.17), 1e-12);
        Expect.Close(0.25 / 0.75, new ArmaProcess([2]).Autocovariances(0)[0], 1e-12);
    }

    [Fact]
    public void Unit_roots_are_told_from_roots_near_them()
    {
        Assert.All(new double[][] { [1], [-1], [3, -3, 1], [1.3, -0.3], [0, -2, 0, -1], [1.2, -1] }, ar => Assert.False(new ArmaProcess(ar).IsStationary));
        Expect.Close(1 / (1e-7 * 1.9999999), new ArmaProcess([0.9999999]).Autocovariances(0)[0], 1e-8);
        Expect.Close([1.0, 0], new ArmaProcess([1], [-1]).Autocovariances(1), 1e-12);
        Expect.Refused(() => new ArmaProcess([1]).Autocovariances(3), "unit circle");
    }

    [Fact]
    public void Polynomials_multiply_invert_and_share_factors_even_at_long_periods()
    {
        LagPolynomial yearly = LagPolynomial.Ar([0.6], 365), left = yearly * LagPolynomial.Ar([0.5]), right = LagPolynomial.Ma([0.2]) * yearly;
        Assert.Equal("1 - 0.5 L - 0.6 L^365 + 0.3 L^366", left.ToString());
        Expect.Close(yearly.Coefficients, left.CommonFactor(right).Coefficients, 1e-10, 1e-10);
        Assert.Equal("(1 - 0.5 L) y = (1 + 0.2 L) e", new ArmaProcess { Ar = left, Ma = right }.Reduce().ToString());
        Assert.Equal([1, 0.5, 0.25], left.Inverse(3));
        (double level, double[] differences) = LagPolynomial.Ar([0.5, 0.2, 0.1]).DickeyFullerForm();
        Expect.Close([-0.2, -0.3, -0.1], [level, .. differences], 1e-12);
    }

    [Fact]
    public void A_sum_has_the_sum_of_the_autocovariances()
    {
        ArmaProcess other = new([0.5, 0.3, -0.2], [2]), sum = Mixed + other, walk = new ArmaProcess([1]) { InnovationVariance = 0.25 } + new ArmaProcess();
        Expect.Close(Mixed.Autocovariances(8).Zip(other.Autocovariances(8), (a, b) => a + b), sum.Autocovariances(8), 1e-10);
        Assert.Equal((5, 4, true), (sum.Ar.Degree, sum.Ma.Degree, sum.Ma.IsInvertible));
        Expect.Close((Math.Sqrt((0.25 * 0.25) + 1) - 2.25) / 2, walk.Ma.Coefficients[1], 1e-12);
        Assert.Equal(Mixed.Ar, (Mixed + Mixed).Ar);
        Expect.Close(-1, (new ArmaProcess(ma: [-1]) + new ArmaProcess(ma: [-1])).Ma.Coefficients[1], 1e-6);
    }

    [Fact]
    public void Predictors_solve_the_normal_equations()
    {
        ArmaProcess process = Mixed with { Fractional = 0.2, Mean = 10 };
        double[] covariances = process.Autocovariances(8), weights = Matrices.Multiply(Matrices.Inverse(Matrices.Create(5, 5, (i, j) => covariances[Math.Abs(i - j)]))!, covariances.AsSpan(3, 5));
        LinearPredictor predictor = process.Predictors(past: 5, horizon: 3)[2];
        Expect.Close(weights, predictor.Weights, 1e-9);
        Expect.Close(covariances[0] - Vectors.Dot(weights, covariances.AsSpan(3)), predictor.MeanSquaredError, 1e-10);
        Expect.Close(10 + weights[0], predictor.Predict([10, 10, 10, 10, 11]), 1e-10);
    }

    [Fact]
    public void The_Beveridge_Nelson_form_sums_the_later_weights()
    {
        double[] psi = Mixed.PsiWeights(600), tails = [.. Enumerable.Range(1, 400).Select(j => -psi[j..].Sum())];
        BeveridgeNelsonForm form = (Mixed with { Ar = Mixed.Ar * LagPolynomial.Ar([1]) }).BeveridgeNelson();
        Expect.Close([7, 98, 2 * Vectors.Dot(tails, tails), .. tails[..4]], [form.LongRunEffect, form.TrendVariance, form.CycleVariance, .. form.CycleWeights(3)], 1e-10);
        Expect.Refused(() => new ArmaProcess([2, -1]).BeveridgeNelson(), "one difference");
    }

    [Fact]
    public void Bartletts_variance_of_an_AR1_has_its_closed_form() =>
        Expect.Close((((1 - Math.Pow(0.6, 6)) * 1.36 / 0.64) - (6 * Math.Pow(0.6, 6))) / 100, new ArmaProcess([0.6]).BartlettCovariance(3, 100)[2, 2], 1e-12);

    [Theory]
    [InlineData(0.95, 0.5, 0)]
    [InlineData(0, 0, 0.4)]
    [InlineData(0.5, -1, -0.3)]
    [InlineData(0.9999, 0, 0.2)]
    public void Simulated_paths_have_the_stationary_covariances_from_the_first_value(double ar, double ma, double d)
    {
        var process = new ArmaProcess { Ar = LagPolynomial.Ar([ar]) * LagPolynomial.Ar([1, -0.5]), Ma = LagPolynomial.Ma([ma]), Fractional = d, InnovationVariance = 3, Mean = 5 };
        var paths = process.Simulate(4, new() { Paths = 8000 }).Paths;
        double[] covariances = process.Autocovariances(3);
        Expect.Close(covariances, Enumerable.Range(0, 4).Select(k => paths.Average(path => (path[0] - 5) * (path[k] - 5))), 0, 0.06 * covariances[0]);
        Expect.Close(2 * (covariances[0] - covariances[1]), paths.Average(path => Math.Pow(path[3] - path[2], 2)), 0.06);
    }

    [Fact]
    public void Initial_values_and_drift_continue_the_recursion()
    {
        var quiet = new ArmaProcess([0.5, 0.25]) { InnovationVariance = 1e-30, Mean = 1 };
        Expect.Close([5.0, 4.5], quiet.Simulate(2, new() { InitialValues = [5, 7] }).Paths[0], 1e-12);
        Expect.Close([102.0, 104], (quiet with { Ar = LagPolynomial.Ar([1]) }).Simulate(2, new() { InitialValues = [100], Drift = 2 }).Paths[0], 1e-12);
        Expect.Refused(() => quiet.Simulate(2, new() { InitialValues = [1] }), "2 initial values");
        Expect.Refused(() => new ArmaProcess([2]).Simulate(2000), "largest double");
    }

    [Fact]
    public void Doubtful_processes_are_described_with_warnings()
    {
        Assert.Equal(WarningCode.Nonstationary, Assert.Single(new ArmaProcess([1]).Describe().Warnings).Code);
        Assert.Equal(WarningCode.CommonFactor, Assert.Single(new ArmaProcess([0.5], [-0.45]).Describe().Warnings).Code);
        Assert.Empty(new ArmaProcess([0.5], [0.4]).Describe().Warnings);
        Assert.All([new ArmaProcess(), new ArmaProcess([1, -1], [1]), new ArmaProcess([3]) { Fractional = 0.4 }], process => Assert.DoesNotContain("NaN", process.ToHtml(), StringComparison.Ordinal));
    }

    [Fact]
    public void The_commands_multiply_factors_add_processes_and_repeat_their_draws()
    {
        JsonNode airline = Tool.Json("process", "--ma", "-0.4", "--ma", "-0.6@12");
        Expect.Close(0.24 / (1.16 * 1.36), (double)airline["correlogram"]![12]!["acf"]!, 1e-12);
        Expect.Close((1 / 0.75) + 2, (double)Tool.Json("process", "--ar", "0.5", "--plus", "sigma2=2")["statistics"]!["variance"]!, 1e-12);
        string drawn = Tool.Run("simulate", "--ar", "0.5", "--length", "300", "--seed", "7").Output;
        Assert.Equal(drawn, Tool.Run("simulate", "--ar", "0.5", "--length", "300", "--seed", "7").Output);
        Assert.NotEqual(drawn, Tool.Run("simulate", "--ar", "0.5", "--length", "300").Output);
        Assert.Equal(300, (int)JsonNode.Parse(Tool.Pipe(drawn, "identify", "-", "--format", "json").Output)!["nobs"]!);
        Tool.Refuses("--past", "process", "--horizon", "2");
        Tool.Refuses("--plus takes", "process", "--plus", "phi=1");
        Tool.Refuses("limit", "simulate", "--length", "2000000000");
    }
}
