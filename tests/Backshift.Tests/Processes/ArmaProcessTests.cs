using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Processes;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Processes;

public class ArmaProcessTests
{
    private static readonly ArmaProcess Mixed = new(ar: [0.5, 0.3], ma: [0.4]) { InnovationVariance = 2 };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    [Fact]
    public void The_moments_and_weights_are_those_of_R()
    {
        // ARMAacf and ARMAtoMA of R 4.2.2.
        Expect.Close(7.769230769231, Mixed.Autocovariances(0)[0], 1e-11);
        Expect.Close(98, Mixed.LongRunVariance, 1e-11);
        Expect.Close(0.2033037623762, Mixed.Autocorrelations(10)[10], 1e-11);
        Expect.Close(0.01750121536218, Mixed.PartialAutocorrelations(3)[3], 1e-11);
        Expect.Close(0.645, Mixed.PsiWeights(3)[3], 1e-11);
        Expect.Close(0.024, Mixed.PiWeights(3)[3], 1e-11);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Autocovariances_are_sums_of_psi_weights_and_integrals_of_the_spectrum(int seed)
    {
        var random = new SeededRandom(seed);
        double[] ar = [.. Enumerable.Range(0, seed % 5).Select(_ => (1.2 * random.Uniform()) - 0.6)];
        Polynomials.FromPartials(ar);
        var process = new ArmaProcess(ar, random.Normals(seed % 4));
        double[] autocovariances = process.Autocovariances(6);

        double[] psi = process.PsiWeights(3000);
        IEnumerable<double> sums = Enumerable.Range(0, 7).Select(lag => Vectors.Dot(psi, psi.AsSpan(lag)));
        Expect.Close(sums, autocovariances, 1e-9, 1e-11);

        IEnumerable<double> frequencies = Enumerable.Range(0, 1000).Select(j => j / 1000.0);
        double atLag2 = frequencies.Average(f => 2 * Math.PI * process.SpectralDensity(f) * double.CosPi(4 * f));
        Expect.Close(autocovariances[2], atLag2, 1e-8, 1e-10);
    }

    [Fact]
    public void Fractional_noise_has_its_closed_forms()
    {
        const double D = 0.3;
        var process = new ArmaProcess { Fractional = D };

        Expect.Close(1.31645606213, process.Autocovariances(0)[0], 1e-10);
        Expect.Close(D / (10 - D), process.PartialAutocorrelations(10)[10], 1e-10);
        Expect.Close(D * (1 + D) / 2, process.PsiWeights(2)[2], 1e-10);
        Expect.Close(D * (1 - D) / 2, process.PiWeights(2)[2], 1e-10);
        Assert.Equal(double.PositiveInfinity, process.LongRunVariance);
        Assert.Equal(0, (process with { Fractional = -D }).LongRunVariance);
        Expect.Refused(() => process with { Fractional = 0.5 }, "between -0.5 and 0.5");
    }

    [Fact]
    public void The_twin_has_the_same_spectrum_and_is_causal_and_invertible()
    {
        var original = new ArmaProcess(ar: [1, -2], ma: [2.5, 1]);
        ArmaProcess twin = original.Twin();

        Assert.True(original.IsStationary);
        Assert.True(twin.Ar.IsInvertible);
        Assert.True(twin.Ma.IsInvertible);
        Expect.Close(original.SpectralDensity(0.17), twin.SpectralDensity(0.17), 1e-12);
        Expect.Close(0.25 / 0.75, new ArmaProcess(ar: [2]).Autocovariances(0)[0], 1e-12);
    }

    [Fact]
    public void Unit_roots_are_told_from_roots_near_them()
    {
        double[][] withUnitRoots =
        [
            [1],
            [-1],
            [3, -3, 1],
            [1.3, -0.3],
            [0, -2, 0, -1],
            [1.2, -1],
        ];
        Assert.All(withUnitRoots, ar => Assert.False(new ArmaProcess(ar).IsStationary));
        Expect.Close(1 / (1e-7 * 1.9999999), new ArmaProcess(ar: [0.9999999]).Autocovariances(0)[0], 1e-8);
        Expect.Close([1.0, 0], new ArmaProcess(ar: [1], ma: [-1]).Autocovariances(1), 1e-12);
        Expect.Refused(() => new ArmaProcess(ar: [1]).Autocovariances(3), "unit circle");
    }

    [Fact]
    public void A_sum_has_the_sum_of_the_autocovariances()
    {
        var other = new ArmaProcess(ar: [0.5, 0.3, -0.2], ma: [2]);
        ArmaProcess sum = Mixed + other;

        IEnumerable<double> expected = Mixed.Autocovariances(8).Zip(other.Autocovariances(8), (a, b) => a + b);
        Expect.Close(expected, sum.Autocovariances(8), 1e-10);
        Assert.Equal(5, sum.Ar.Degree);
        Assert.Equal(4, sum.Ma.Degree);
        Assert.True(sum.Ma.IsInvertible);
    }

    [Fact]
    public void A_random_walk_plus_noise_has_the_MA_coefficient_of_the_local_level_model()
    {
        const double Ratio = 0.25;
        var walk = new ArmaProcess(ar: [1]) { InnovationVariance = Ratio };
        ArmaProcess sum = walk + new ArmaProcess();

        double expected = (Math.Sqrt((Ratio * Ratio) + (4 * Ratio)) - 2 - Ratio) / 2;
        Expect.Close(expected, sum.Ma.Coefficients[1], 1e-12);
    }

    [Fact]
    public void A_sum_keeps_the_factors_that_its_parts_share()
    {
        var overDifferenced = new ArmaProcess(ma: [-1]);
        Assert.Equal(Mixed.Ar, (Mixed + Mixed).Ar);
        Expect.Close(-1, (overDifferenced + overDifferenced).Ma.Coefficients[1], 1e-6);
    }

    [Fact]
    public void Predictors_solve_the_normal_equations()
    {
        ArmaProcess process = Mixed with { Fractional = 0.2, Mean = 10 };
        double[] autocovariances = process.Autocovariances(8);
        double[,] toeplitz = Matrices.Create(5, 5, (i, j) => autocovariances[Math.Abs(i - j)]);
        double[] withTarget = autocovariances[3..8];
        double[] weights = Matrices.Multiply(Matrices.Inverse(toeplitz)!, withTarget);

        LinearPredictor predictor = process.Predictors(past: 5, horizon: 3)[2];

        Expect.Close(weights, predictor.Weights, 1e-9);
        Expect.Close(autocovariances[0] - Vectors.Dot(weights, withTarget), predictor.MeanSquaredError, 1e-10);
        Expect.Close(10 + weights[0], predictor.Predict([10, 10, 10, 10, 11]), 1e-10);
    }

    [Fact]
    public void The_Beveridge_Nelson_form_sums_the_later_weights()
    {
        double[] psi = Mixed.PsiWeights(600);
        double[] cycleWeights = [.. Enumerable.Range(1, 400).Select(j => -psi[j..].Sum())];
        ArmaProcess integrated = Mixed with { Ar = Mixed.Ar * LagPolynomial.Ar([1]) };

        BeveridgeNelsonForm form = integrated.BeveridgeNelson();

        Expect.Close(7, form.LongRunEffect, 1e-10);
        Expect.Close(98, form.TrendVariance, 1e-10);
        Expect.Close(2 * Vectors.Dot(cycleWeights, cycleWeights), form.CycleVariance, 1e-10);
        Expect.Close(cycleWeights[..4], form.CycleWeights(3), 1e-10);
        Expect.Refused(() => new ArmaProcess(ar: [2, -1]).BeveridgeNelson(), "one difference");
    }

    [Fact]
    public void Bartletts_variance_of_an_AR1_has_its_closed_form()
    {
        const double Phi = 0.6;
        const int Lag = 3;
        double power = Math.Pow(Phi, 2 * Lag);
        double expected = ((1 - power) * (1 + (Phi * Phi)) / (1 - (Phi * Phi))) - (2 * Lag * power);

        double[,] covariance = new ArmaProcess(ar: [Phi]).BartlettCovariance(Lag, observations: 100);

        Expect.Close(expected / 100, covariance[Lag - 1, Lag - 1], 1e-12);
    }

    [Fact]
    public void Degenerate_processes_are_described_with_warnings()
    {
        static IEnumerable<WarningCode> Codes(ArmaProcess process) =>
            process.Describe().Warnings.Select(warning => warning.Code);

        Assert.Equal([WarningCode.Nonstationary], Codes(new ArmaProcess(ar: [1])));
        Assert.Equal([WarningCode.CommonFactor], Codes(new ArmaProcess(ar: [0.5], ma: [-0.45])));
        Assert.Empty(Codes(new ArmaProcess(ar: [0.5], ma: [0.4])));
    }

    [Fact]
    public void A_report_never_shows_NaN()
    {
        ArmaProcess[] processes = [new(), new(ar: [1, -1], ma: [1]), new(ar: [3]) { Fractional = 0.4 }];
        Assert.All(processes, process => Assert.DoesNotContain("NaN", process.ToHtml(), StringComparison.Ordinal));
    }
}
