namespace Backshift.Processes;

/// <summary>What the description of an <see cref="ArmaProcess"/> shows.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<ProcessOptions>))]
public sealed record ProcessOptions
{
    /// <summary>
    /// The highest lag of the correlogram and the weights; by default 20, or two past the highest lag of the process.
    /// </summary>
    public int? Lags { get; init; }

    /// <summary>The length of a sample, for which the correlogram then has Bartlett's standard errors.</summary>
    public int? SampleLength { get; init; }

    /// <summary>Whether there is a table of the spectrum. Its chart is always there.</summary>
    public bool ShowSpectrum { get; init; }

    /// <summary>The number of past values from which to show the best linear predictors.</summary>
    public int? Past { get; init; }

    /// <summary>
    /// The past values themselves, oldest first, in place of their number; the predictions are then shown too.
    /// </summary>
    public IReadOnlyList<double>? Given
    {
        get;
        init => field = value is null ? null : new ValueList<double>(value);
    }

    /// <summary>How many periods ahead the predictors go; 1 by default.</summary>
    public int? Horizon { get; init; }
}
