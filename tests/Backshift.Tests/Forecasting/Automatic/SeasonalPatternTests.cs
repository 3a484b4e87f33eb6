using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

/// <summary>The recursions of the harmonics, beside a sine and a cosine for each term.</summary>
public sealed class SeasonalPatternTests
{
    private const double Year = 365.25;
    private const int Harmonics = 20;

    private static readonly TimeIndex Time = TimeIndex.Count(403);

    [Fact]
    public void The_harmonic_columns_are_sines_and_cosines()
    {
        double[][] columns = SeasonalPattern.HarmonicColumns(Time, Year, Harmonics);

        for (int j = 0; j < 2 * Harmonics; j++)
        {
            Expect.Close(Enumerable.Range(0, Time.Length).Select(t => Wave(j, t)), columns[j], 1e-12, 1e-12);
        }
    }

    [Fact]
    public void A_harmonic_pattern_is_the_sum_of_its_waves()
    {
        double[] sizes = new SeededRandom(1).Normals(2 * Harmonics);
        double PlainSum(int t) => sizes.Select((size, j) => size * Wave(j, t)).Sum();

        double[] sums = SeasonalPattern.Sum([new SeasonalPattern(Year, sizes, Harmonic: true)], Time);

        Expect.Close(Enumerable.Range(0, Time.Length).Select(PlainSum), sums, 1e-11, 1e-11);
    }

    private static double Wave(int column, int row)
    {
        int harmonic = 1 + (column / 2);
        double angle = Math.Tau * harmonic * (Time.Start + row) / Year;
        return column % 2 == 0 ? Math.Sin(angle) : Math.Cos(angle);
    }
}
