using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>How often a series is zero anyway, by which a run of zeros at one of its ends is judged.</summary>
/// <param name="Gaps">The zeros before each of the sales nearest that end, the nearest last.</param>
/// <param name="LongestPause">The longest run of zeros that a sale has ended.</param>
/// <param name="Run">The zeros since the last sale.</param>
internal sealed record ZeroRecord(int[] Gaps, int LongestPause, int Run)
{
    /// <summary>Fewer sales than this show no habit to depart from.</summary>
    public const int FewestSales = 3;

    /// <summary>Demand fades and grows, so its zeros are counted among only this many of the nearest sales.</summary>
    private const int NearestSales = 12;

    /// <summary>A run that is less likely than this is no accident.</summary>
    private const double Significance = 0.001;

    /// <summary>
    /// Zeros also come in clumps, out of season or out of stock, so a run must outlast every pause by this factor.
    /// </summary>
    private const int PauseFactor = 2;

    /// <summary>A saved count leaves room to count on.</summary>
    private const int MostZeros = int.MaxValue / 2;

    /// <summary>Whether the run is too long both for chance and for a pause.</summary>
    public bool IsRunTooLong => Gaps.Length >= FewestSales && Run > PauseFactor * (long)LongestPause && IsImprobable();

    /// <summary>The record of values that are read toward the end in question; NaN is passed over.</summary>
    public static ZeroRecord Of(ReadOnlySpan<double> values)
    {
        List<int> gaps = [];
        int run = 0;
        foreach (double value in values)
        {
            if (value == 0)
            {
                run++;
            }
            else if (!double.IsNaN(value))
            {
                gaps.Add(run);
                run = 0;
            }
        }

        return new ZeroRecord([.. gaps.TakeLast(NearestSales)], gaps.DefaultIfEmpty().Max(), run);
    }

    public static ZeroRecord Load(DocumentNode saved) =>
        new(
            saved.Integers("gaps", 0, MostZeros),
            saved.Integer("longest_pause", 0, MostZeros),
            saved.Integer("zeros", 0, MostZeros)
        );

    public void Save(DocumentNode saved)
    {
        saved.Add("gaps", Gaps.Select(gap => (double)gap));
        saved.Add("longest_pause", LongestPause);
        saved.Add("zeros", Run);
    }

    /// <summary>The record after one more value, which is not missing.</summary>
    public ZeroRecord After(double value) =>
        value == 0
            ? this with
            {
                Run = Run + 1,
            }
            : new ZeroRecord([.. Gaps.TakeLast(NearestSales - 1), Run], Math.Max(LongestPause, Run), Run: 0);

    /// <summary>
    /// With z zeros in n periods and Jeffreys's prior, the next period is zero with probability (z + 1/2) / (n + 1).
    /// The run's probability is the product of these, as each of its zeros joins the count.
    /// </summary>
    private bool IsImprobable()
    {
        double zeros = Gaps.Sum(gap => (double)gap);
        double probability = 1;
        for (int i = 0; i < Run && probability >= Significance; i++)
        {
            probability *= (zeros + i + 0.5) / (zeros + i + Gaps.Length + 1);
        }

        return probability < Significance;
    }
}
