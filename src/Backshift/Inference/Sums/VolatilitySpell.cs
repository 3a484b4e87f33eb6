using Backshift.Persistence;

namespace Backshift.Inference;

/// <summary>
/// How calm or restless a series has been of late, beside the longer run of errors that sizes the limits of its
/// periods. Such a spell tends to last, so it acts on all the periods of a sum alike, and the sum's limits follow it.
/// </summary>
/// <param name="LogRatio">The logarithm of the latest errors' root mean square over that of all.</param>
internal readonly record struct VolatilitySpell(double LogRatio)
{
    private const string SavedName = "volatility";

    /// <summary>A ratio beyond 3 or a third is a break or a run of equal values, and says no more.</summary>
    private const double LargestLogRatio = 1.1;

    /// <summary>This many errors give a standard deviation to about 15%.</summary>
    private const int FewestLatest = 24;

    /// <summary>
    /// The share of the logarithm that is believed, since some is sampling error. Sums of real monthly, quarterly and
    /// weekly series score alike from this to 1, and worse outside.
    /// </summary>
    private const double Trust = 0.75;

    /// <summary>A spell is half over after as many periods as it takes to measure one.</summary>
    private const double HalfLife = FewestLatest;

    /// <param name="squares">The squared one-step errors that size the limits, latest first.</param>
    /// <param name="season">The latest errors span at least a season, since its parts may differ in spread.</param>
    public static VolatilitySpell Of(double[] squares, int season)
    {
        int latest = Math.Max(FewestLatest, season);
        if (squares.Length <= latest)
        {
            return default;
        }

        double ratio = Math.Sqrt(squares[..latest].Average() / squares.Average());
        return double.IsNaN(ratio) ? default : new(Math.Clamp(Math.Log(ratio), -LargestLogRatio, LargestLogRatio));
    }

    /// <summary>That of a saved member; the usual where it has none, as in format version 1.</summary>
    public static VolatilitySpell LoadFrom(DocumentNode member)
    {
        double logRatio = member.Has(SavedName) ? member.Number(SavedName) : 0;
        if (Math.Abs(logRatio) > LargestLogRatio)
        {
            throw DocumentNode.Damaged(SavedName);
        }

        return new(logRatio);
    }

    public void SaveTo(DocumentNode member)
    {
        if (LogRatio != 0)
        {
            member.Add(SavedName, LogRatio);
        }
    }

    /// <summary>What is left of the spell some periods on.</summary>
    public VolatilitySpell After(int periods) => new(LogRatio * Math.Pow(0.5, periods / HalfLife));

    /// <summary>
    /// The factor on the spread of a sum. One period has its published limits, so a short sum takes up only part.
    /// </summary>
    /// <param name="first">The sum's first period ahead, from 0.</param>
    /// <param name="length">The number of its periods.</param>
    public double Factor(int first, int length)
    {
        double left = Enumerable.Range(first, length).Select(After).Average(spell => spell.LogRatio);
        return Math.Exp(Trust * left * (length - 1) / length);
    }
}
