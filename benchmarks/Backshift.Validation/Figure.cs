namespace Backshift.Validation;

/// <summary>What a figure measures. All but a moment are shares of the replications, in per cent.</summary>
internal enum Measure
{
    Size,
    Power,
    Coverage,
    Moment,
}

/// <summary>What one replication adds to a figure.</summary>
/// <param name="Kind">What is measured.</param>
/// <param name="Label">The figure's row in its table.</param>
/// <param name="Value">A moment, or 100 for a rejection or cover and otherwise 0; NaN if the library gave none.</param>
/// <param name="Theory">The limit of the mean; NaN where there is none to compare with.</param>
/// <param name="Warned">Whether the library warned that the method may mislead.</param>
internal readonly record struct Entry(Measure Kind, string Label, double Value, double Theory, bool Warned)
{
    /// <summary>Whether a test rejected a true hypothesis, or an interval missed the truth.</summary>
    public bool Misled => (Kind == Measure.Size && Value == 100) || (Kind == Measure.Coverage && Value == 0);
}

/// <summary>A mean over replications.</summary>
/// <param name="Kind">What is measured.</param>
/// <param name="Label">The figure's row in its table.</param>
/// <param name="Value">The mean.</param>
/// <param name="Error">Its simulation error.</param>
/// <param name="Theory">Its limit, or NaN.</param>
/// <param name="Count">The number of replications that gave a value.</param>
/// <param name="Warned">Whether the library warned of most false rejections or misses.</param>
internal sealed record Figure(
    Measure Kind,
    string Label,
    double Value,
    double Error,
    double Theory,
    int Count,
    bool Warned
)
{
    /// <summary>Whether the figure is over three simulation errors from theory.</summary>
    public bool IsOff => Math.Abs(Value - Theory) > 3 * Error;

    public static Figure Of(IEnumerable<Entry> entries)
    {
        Entry first = entries.First();
        double[] values = [.. entries.Select(entry => entry.Value).Where(value => !double.IsNaN(value))];
        double mean = values.Sum() / values.Length;
        double error = Math.Sqrt(VarianceOfOne(first, values, mean) / values.Length);

        Entry[] misled = [.. entries.Where(entry => entry.Misled)];
        bool mostWereWarned = 2 * misled.Count(entry => entry.Warned) > misled.Length;
        return new Figure(first.Kind, first.Label, mean, error, first.Theory, values.Length, mostWereWarned);
    }

    /// <summary>The sample variance of a moment, or the binomial variance of a share at its theory.</summary>
    private static double VarianceOfOne(Entry first, double[] values, double mean)
    {
        if (first.Kind == Measure.Moment)
        {
            return values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1);
        }

        double share = double.IsNaN(first.Theory) ? mean : first.Theory;
        return share * (100 - share);
    }
}
