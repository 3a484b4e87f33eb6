namespace Backshift.Processes;

/// <summary>How an <see cref="ArmaProcess"/> is simulated.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<SimulationOptions>))]
public sealed record SimulationOptions
{
    /// <summary>The seed, 1 by default. The same seed gives the same draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The number of independent paths, 1 by default.</summary>
    public int Paths { get; init; } = 1;

    /// <summary>
    /// The values just before the first, oldest first and one for each lag of the AR polynomial, in place of a
    /// stationary start. Earlier shocks are then zero.
    /// </summary>
    public IReadOnlyList<double>? InitialValues
    {
        get;
        init => field = value is null ? null : new ValueList<double>(value);
    }

    /// <summary>
    /// The slope of a straight line that is added to the mean: the process is that of y(t) - mean - drift t, with t = 1
    /// at the first value.
    /// </summary>
    public double Drift { get; init; }
}
