namespace Backshift.Validation;

/// <summary>What a figure measures. All but a moment are shares of the replications, in per cent.</summary>
internal enum Measure
{
    Size,
    Power,
    Coverage,
    Moment,
}

/// <summary>What one replication adds to a figure. The value is NaN where the library gave none, and the theory NaN where there is no limit to compare with.</summary>
internal readonly record struct Entry(Measure Kind, string Label, double Value, double Theory, bool Warned);

/// <summary>A mean over the <paramref name="Count"/> replications that gave a value, its simulation error, and whether the library warned of most false rejections or misses.</summary>
internal sealed record Figure(Measure Kind, string Label, double Value, double Error, double Theory, int Count, bool Warned)
{
    /// <summary>Whether the figure is over three simulation errors from theory.</summary>
    public bool IsOff => Math.Abs(Value - Theory) > 3 * Error;

    public static Figure Of(IEnumerable<Entry> entries)
    {
        (Measure kind, string label, _, double theory, _) = entries.First();
        double[] values = [.. entries.Select(entry => entry.Value).Where(value => !double.IsNaN(value))];
        double mean = values.Sum() / values.Length, share = double.IsNaN(theory) ? mean : theory;
        double variance = kind == Measure.Moment ? values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1) : share * (100 - share);
        Entry[] wrong = [.. entries.Where(entry => (entry.Kind, entry.Value) is (Measure.Size, 100) or (Measure.Coverage, 0))];
        return new Figure(kind, label, mean, Math.Sqrt(variance / values.Length), theory, values.Length, 2 * wrong.Count(entry => entry.Warned) > wrong.Length);
    }
}
