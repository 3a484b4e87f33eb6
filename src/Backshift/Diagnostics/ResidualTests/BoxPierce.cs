using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>
/// Box and Pierce's (1970) test of serial correlation: n times the sum of r(k)^2. After a fit it loses a degree of
/// freedom for each ARMA coefficient.
/// </summary>
/// <param name="Lags">
/// The number of autocorrelations; null takes 10 more than the ARMA coefficients, or fewer in a short sample.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<BoxPierce>))]
public sealed record BoxPierce(int? Lags = null) : SeriesTest
{
    internal override Finding Finding => Finding.SerialCorrelation;

    internal override TestResult Run(
        ReadOnlySpan<double> values,
        int armaCoefficients,
        CancellationToken cancellation
    ) => Portmanteau.Run("box-pierce", values, Lags, armaCoefficients, weighted: false);
}
