using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>What a unit-root or stationarity test allows the series to vary about.</summary>
public enum DeterministicTerms
{
    /// <summary>A constant level.</summary>
    Constant,

    /// <summary>A straight line.</summary>
    Trend,

    /// <summary>Zero.</summary>
    None,
}

/// <summary>A test between a unit root and stationarity. It tests a series, not the residuals of a fit, for which its p-values do not hold.</summary>
public abstract record UnitRootTest : SeriesTest
{
    /// <summary>The rounding of the regression itself, as a share of the largest value in it.</summary>
    private const double LeastRounding = 1e-13;

    private protected UnitRootTest()
    {
    }

    /// <summary>The deterministic part of the series; a constant by default.</summary>
    public DeterministicTerms Terms { get; init; }

    private protected string TermsInWords => Terms switch
    {
        DeterministicTerms.Constant => "constant",
        DeterministicTerms.Trend => "trend",
        _ => "no constant",
    };

    private protected int TermCount => Terms switch
    {
        DeterministicTerms.None => 0,
        DeterministicTerms.Constant => 1,
        DeterministicTerms.Trend => 2,
        _ => throw new InputException("The deterministic terms must be none, a constant or a trend."),
    };

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation) => throw new InputException("The p-values of unit-root and stationarity tests do not hold for the residuals of a fit. Test the series itself.");

    /// <summary>The result for a statistic with Dickey and Fuller's distribution, from a regression on <paramref name="rows"/> rows. Any <paramref name="doubt"/> goes with a rejection.</summary>
    private protected TestResult Tau(string name, double statistic, int rows, string lags, Warning? doubt = null)
    {
        double p = DickeyFullerDistribution.Probability(statistic, Terms, rows);
        doubt ??= rows < 100 && p > 0.001
            ? new(WarningCode.SmallSample, "With fewer than 100 observations, the rejection of a unit root is weak evidence: adf and phillips-perron reject far too often where the steps have a negative moving average.")
            : null;
        return new(name, statistic, p)
        {
            Alternative = Terms == DeterministicTerms.Trend ? "trend stationarity" : "stationarity",
            Settings = $"{TermsInWords}, {lags}, 5% point {Wording.Number(DickeyFullerDistribution.FivePercentPoint(Terms, rows), 3)}",
            Warnings = rows < DickeyFullerDistribution.FewestRows
                ? [new(WarningCode.SmallSample, Invariant($"The {name} test has fewer than {DickeyFullerDistribution.FewestRows} rows, so its p-value is rough and it has little power."))]
                : p < 0.05 && doubt is not null ? [doubt] : [],
        };
    }

    /// <summary>The regression of the difference at <paramref name="rows"/> on the deterministic terms, the lagged level and lagged differences, in that order.</summary>
    private protected LeastSquares Regress(ReadOnlySpan<double> values, int[] rows, int lags, CancellationToken cancellation)
    {
        double[] y = Centered(values);
        y = Vectors.Scaled(y, 1 / Vectors.Unit(y));
        double[] Differences(int lag) => Array.ConvertAll(rows, t => y[t - lag] - y[t - lag - 1]);
        return LeastSquares.Fit(
            [.. Enumerable.Range(0, TermCount).Select(power => Array.ConvertAll(rows, t => power == 0 ? 1.0 : t)), Array.ConvertAll(rows, t => y[t - 1]), .. Enumerable.Range(1, lags).Select(Differences)],
            Differences(0), cancellation);
    }

    /// <summary>
    /// The t ratio of the lagged level in a regression on <paramref name="values"/>. It is NaN where the residuals, or
    /// the part of the level that the other regressors leave, are no more than the rounding errors of the values.
    /// </summary>
    private protected double LevelRatio(LeastSquares regression, ReadOnlySpan<double> values)
    {
        // Rounding goes by the size of the values as they were given, however little they vary about their mean.
        double rounding = Math.Max(LeastRounding, 4 * Differencing.Rounding(values) / Vectors.Unit(Centered(values)));
        int rows = regression.Residuals.Length;
        double roundingSquares = rounding * rounding * rows;
        double levelVariance = regression.InverseCrossProducts[TermCount, TermCount];
        bool collinear = regression.Collinear.Contains(TermCount) || 1 / levelVariance < roundingSquares;
        if (collinear || regression.SumOfSquares < roundingSquares)
        {
            return double.NaN;
        }

        double errorVariance = regression.SumOfSquares / (rows - regression.Rank);
        return regression.Coefficients[TermCount] / Math.Sqrt(levelVariance * errorVariance);
    }

    /// <summary>The values about their mean, where there is a constant to absorb it. Holes stay NaN.</summary>
    private double[] Centered(ReadOnlySpan<double> values)
    {
        double origin = TermCount == 0 ? 0 : Vectors.Mean(values);
        return Array.ConvertAll(values.ToArray(), value => value - origin);
    }
}
