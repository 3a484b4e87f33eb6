namespace Backshift.Arima;

/// <summary>A spike, level shift or episode that was found in a series.</summary>
public sealed record Outlier
{
    internal Outlier(string time, string? until, OutlierKind kind, double value, double expected)
    {
        Time = time;
        Until = until;
        Kind = kind;
        Value = value;
        Expected = expected;
    }

    /// <summary>The label of its first period.</summary>
    public string Time { get; }

    /// <summary>The label of an episode's last period; null for a spike or a shift.</summary>
    public string? Until { get; }

    /// <summary>Its shape.</summary>
    public OutlierKind Kind { get; }

    /// <summary>The value at <see cref="Time"/>, or an episode's mean value, on the scale of forecasts.</summary>
    public double Value { get; }

    /// <summary>What <see cref="Value"/> would have been without it.</summary>
    public double Expected { get; }
}
