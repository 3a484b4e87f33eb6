using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>What an <see cref="Identification"/> looks at.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<IdentificationOptions>))]
public sealed record IdentificationOptions
{
    private readonly ListSetting<string> dataArguments = new(["FILE"]);

    /// <summary>
    /// The series; null takes the one series of the data. Terms on the right side are cross-correlated with it.
    /// </summary>
    public Formula? Formula { get; init; }

    /// <summary>
    /// The highest lag of the correlogram; by default 10 log10(n) or three seasons, but no more than half the series.
    /// </summary>
    public int? Lags { get; init; }

    /// <summary>
    /// The number of lags in the long-run variance; null takes the rule of <see cref="MeanEstimate"/>.
    /// </summary>
    public int? HacLags { get; init; }

    /// <summary>The tests to run; null runs the usual ones that the series is long enough for.</summary>
    public IReadOnlyList<SeriesTest>? Tests
    {
        get;
        init => field = value is null ? null : new ValueList<SeriesTest>(value);
    }

    /// <summary>Whether the description has the table of the spectrum. Its chart is always there.</summary>
    public bool ShowSpectrum { get; init; }

    /// <summary>
    /// How many frequencies on each side the smoothed spectrum averages; null takes the rule of <see cref="Spectrum"/>.
    /// </summary>
    public int? SpectrumHalfWidth { get; init; }

    /// <summary>Whether the description has Bartlett's covariance matrix of the autocorrelations.</summary>
    public bool ShowBartlettCovariance { get; init; }

    /// <summary>The file that suggested commands name, followed by any options that it must be read with.</summary>
    public IReadOnlyList<string> DataArguments
    {
        get => dataArguments.Get(this);
        init => dataArguments = dataArguments.Set(this, value);
    }
}
