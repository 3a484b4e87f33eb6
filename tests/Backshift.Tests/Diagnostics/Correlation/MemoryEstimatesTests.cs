using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class MemoryEstimatesTests
{
    private static readonly double[] Nile = [.. Samples.Read("nile")["flow"]];

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_log_periodogram_estimate_equals_that_of_R(double scale)
    {
        Coefficient d = MemoryEstimates.LogPeriodogram(Vectors.Scaled(Nile, scale));

        // fracdiff 1.5.2: fdGPH(x).
        Expect.Close(0.389624745486, d.Estimate, 1e-10);
        Expect.Close(0.293559200484, d.StandardError, 1e-10);
    }

    [Fact]
    public void The_local_Whittle_estimate_minimises_its_objective()
    {
        const int Frequencies = 25;
        double[] periodogram = Fourier.Periodogram(Nile);
        int[] lowest = [.. Enumerable.Range(1, Frequencies)];
        double meanLogFrequency = lowest.Average(j => Math.Log(j));
        double Objective(double d) =>
            Math.Log(lowest.Average(j => Math.Pow(j, 2 * d) * periodogram[j])) - (2 * d * meanLogFrequency);

        IEnumerable<double> grid = Enumerable.Range(0, 10_000).Select(i => i / 1e4);
        Expect.Close(grid.MinBy(Objective), MemoryEstimates.LocalWhittle(Nile, Frequencies).Estimate, 0, 1e-4);
    }

    [Fact]
    public void The_log_periodogram_estimate_is_centred_and_has_the_right_standard_error() =>
        ExpectCalibrated(y => MemoryEstimates.LogPeriodogram(y));

    [Fact]
    public void The_local_Whittle_estimate_is_centred_and_has_the_right_standard_error() =>
        ExpectCalibrated(y => MemoryEstimates.LocalWhittle(y));

    [Fact]
    public void Series_that_give_no_estimate_are_refused()
    {
        Expect.Refused(() => MemoryEstimates.LocalWhittle(Vectors.Filled(50, 3)), "constant");
        Expect.Refused(() => MemoryEstimates.LogPeriodogram([1, 2, 3]), "at least 9");
        Expect.Refused(() => MemoryEstimates.LogPeriodogram(Nile, frequencies: 50), "frequencies");
    }

    [Fact]
    public void The_estimate_for_a_random_walk_has_a_caveat()
    {
        double[] walk = Samples.Cumulate(new SeededRandom(1).Normals(2000));
        Assert.Contains("difference", MemoryEstimates.LocalWhittle(walk).Caveat, StringComparison.Ordinal);
    }

    private static void ExpectCalibrated(Func<double[], Coefficient> estimator)
    {
        const double D = 0.2;
        static double[] FractionalNoise(int seed) =>
            FractionalDifference.Apply(new SeededRandom(seed).Normals(512), -D);

        Coefficient[] estimates = [.. Enumerable.Range(0, 300).Select(FractionalNoise).Select(estimator)];

        double rootMeanSquaredError = Math.Sqrt(estimates.Average(d => Math.Pow(d.Estimate - D, 2)));
        Expect.Close(D, estimates.Average(d => d.Estimate), 0, 0.03);
        Expect.Close(estimates[0].StandardError, rootMeanSquaredError, 0.12);
    }
}
