using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// Hosking's (1980) test that the residuals of a vector autoregression are white noise: n^2 times the sum over lags j
/// of tr(C(j)' C(0)^-1 C(j) C(0)^-1) / (n - j), for their autocovariances C. With K series and h lags it is chi-square
/// with K^2 (h - p) degrees of freedom, or at rank r with K^2 (h - p + 1) - K r (Lütkepohl 2005, 4.4.3 and 8.4.1).
/// </summary>
/// <param name="Lags">
/// The number h, which must pass the fit's order. Null takes ten more than that or two seasons, within a fifth of the
/// sample, and at least three more.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<VarPortmanteau>))]
public sealed record VarPortmanteau(int? Lags = null) : FitTest
{
    private const string Name = "portmanteau";

    internal override Finding Finding => Finding.SerialCorrelation;

    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        var system = VarFit.Require(fit, Name);
        int count = system.ObservationCount;
        int lags = Lags ?? Portmanteau.DefaultLags(count, system.Design.Rows.Time.Period, system.Lags);
        if (lags <= system.Lags || lags >= count)
        {
            throw new InputException(
                Invariant($"The {Name} test has {lags} lags; they must be more than the fit's {system.Lags}, ")
                    + Invariant($"and fewer than its {count} observations.")
            );
        }

        Limits.Check($"The number of lags of {Name}", lags, 1, Limits.Lag);
        double[][] shocks = Uncorrelated(system.Estimate.Residuals);
        double sum = 0;
        for (int lag = 1; lag <= lags; lag++)
        {
            cancellation.ThrowIfCancellationRequested();
            sum += SquaredCorrelations(shocks, lag) / (count - lag);
        }

        int width = shocks.Length;
        int degrees = (width * width * (lags - system.Lags)) + (width * (width - system.Rank) ?? 0);
        return TestResult.ChiSquare(
            Name,
            sum * count * count,
            degrees,
            "serial correlation",
            Wording.Count(lags, "lag")
        );
    }

    /// <summary>Orthonormal combinations of the residuals, which have the same statistic.</summary>
    private static double[][] Uncorrelated(double[][] residuals) =>
        new OrthonormalBasis(residuals, CancellationToken.None).Columns;

    private static double SquaredCorrelations(double[][] shocks, int lag)
    {
        double sum = 0;
        foreach (double[] later in shocks)
        {
            foreach (double[] earlier in shocks)
            {
                double correlation = Vectors.Dot(later.AsSpan(lag), earlier.AsSpan(..^lag));
                sum += correlation * correlation;
            }
        }

        return sum;
    }
}
