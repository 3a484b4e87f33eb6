using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>Ljung and Box's test of serial correlation: n (n + 2) times the sum of r(k)^2 / (n - k). After a fit it loses a degree of freedom for each ARMA coefficient.</summary>
/// <param name="Lags">The number of autocorrelations; null takes 10 more than the ARMA coefficients, or fewer in a short sample.</param>
public sealed record LjungBox(int? Lags = null) : SeriesTest
{
    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation) => Portmanteau.Run("ljung-box", values, Lags, armaCoefficients, weighted: true);
}

/// <summary>Box and Pierce's test of serial correlation: n times the sum of r(k)^2. After a fit it loses a degree of freedom for each ARMA coefficient.</summary>
/// <param name="Lags">The number of autocorrelations; null takes 10 more than the ARMA coefficients, or fewer in a short sample.</param>
public sealed record BoxPierce(int? Lags = null) : SeriesTest
{
    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation) => Portmanteau.Run("box-pierce", values, Lags, armaCoefficients, weighted: false);
}

internal static class Portmanteau
{
    /// <summary>Two seasons where there is one, else ten lags, but no more than a fifth of the sample; always past the ARMA coefficients.</summary>
    public static int DefaultLags(int observations, int period, int armaCoefficients) =>
        Math.Max(Math.Min(Math.Max(10 + armaCoefficients, 2 * period), observations / 5), armaCoefficients + 3);

    public static TestResult Run(string name, ReadOnlySpan<double> values, int? givenLags, int armaCoefficients, bool weighted)
    {
        int n = Vectors.Observed(values), lags = Limits.Check($"The number of lags of {name}", givenLags ?? DefaultLags(n, 1, armaCoefficients), 1, Limits.Lag);
        if (lags <= armaCoefficients || lags >= n)
        {
            throw new InputException(lags >= n
                ? Invariant($"The {name} test of {lags} lags needs more than {lags} observations, and there are {n}.")
                : Invariant($"The {name} test of {lags} lags has no degrees of freedom left after {armaCoefficients} ARMA coefficients. Use more lags."));
        }

        double[] correlations = Autocorrelations.Of(Observations.WithoutRounding(values), lags);
        double[] pairs = Autocorrelations.Pairs(values, lags);
        double sum = 0;
        int used = 0;
        for (int k = 1; k <= lags; k++)
        {
            // Holes leave fewer pairs than n - k, and shrink r(k) with them; the weight puts that back (Stoffer and Toloi 1992).
            double count = pairs[k];
            sum += count > 0 ? correlations[k] * correlations[k] * (weighted ? n + 2 : n - k) / count : 0;
            used += count > 0 ? 1 : 0;
        }

        return double.IsNaN(sum) ? TestResult.Undefined(name, "the values do not vary")
            : used <= armaCoefficients ? TestResult.Undefined(name, "too few lags have a pair of observed values")
            : TestResult.ChiSquare(name, n * sum, used - armaCoefficients, "serial correlation", Wording.Count(lags, "lag"));
    }
}
