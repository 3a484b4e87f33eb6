namespace Backshift.Forecasting;

/// <summary>How far a batch has come.</summary>
public readonly record struct BatchProgress
{
    /// <summary>The number of series whose results have been given, whatever their status.</summary>
    public int Completed { get; init; }

    /// <summary>How many of those failed or timed out, and so have no value.</summary>
    public int Failed { get; init; }

    /// <summary>The number of all the series, where they come in a collection; null for a stream.</summary>
    public int? Total { get; init; }

    /// <summary>The counts, as in "40 of 60 series, 2 failed".</summary>
    public override string ToString()
    {
        string share = Total is { } total ? Invariant($"{Completed} of {total}") : Invariant($"{Completed}");
        return Invariant($"{share} series, {Failed} failed");
    }
}
