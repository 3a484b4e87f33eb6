namespace Backshift.Diagnostics;

/// <summary>The correlation of y(t) with x(t - <paramref name="Lag"/>): at a positive lag, x leads.</summary>
/// <param name="Lag">How many periods earlier x is taken.</param>
/// <param name="Correlation">The sample correlation; NaN where no pair is observed.</param>
/// <param name="StandardError">
/// Bartlett's standard error where the series are independent, each with its own autocorrelations.
/// </param>
/// <param name="Prewhitened">
/// The correlation after both series pass through the autoregression that whitens x. It is proportional to the effect
/// of x at that lag.
/// </param>
/// <param name="PrewhitenedStandardError">The standard error of that where the series are independent.</param>
[JsonConverter(typeof(BackshiftJsonConverter<CrossCorrelation>))]
public readonly record struct CrossCorrelation(
    int Lag,
    double Correlation,
    double StandardError,
    double Prewhitened,
    double PrewhitenedStandardError
);
