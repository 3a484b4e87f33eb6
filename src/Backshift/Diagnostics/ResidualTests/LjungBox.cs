using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>
/// Ljung and Box's (1978) test of serial correlation: n (n + 2) times the sum of r(k)^2 / (n - k). After a fit it loses
/// a degree of freedom for each ARMA coefficient.
/// </summary>
/// <param name="Lags">
/// The number of autocorrelations; null takes 10 more than the ARMA coefficients, or fewer in a short sample.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<LjungBox>))]
public sealed record LjungBox(int? Lags = null) : SeriesTest
{
    internal override Finding Finding => Finding.SerialCorrelation;

    internal override TestResult Run(
        ReadOnlySpan<double> values,
        int armaCoefficients,
        CancellationToken cancellation
    ) => Portmanteau.Run("ljung-box", values, Lags, armaCoefficients, weighted: true);
}
