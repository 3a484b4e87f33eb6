using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Diagnostics;

/// <summary>
/// The cross-correlations of two series on the same periods, plain and prewhitened as Box and Jenkins advise.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<CrossCorrelogram>))]
public sealed class CrossCorrelogram : IDescribable
{
    private const int MostLags = 5000;

    /// <summary>The name of the series x.</summary>
    private readonly string name;

    internal CrossCorrelogram(ReadOnlySpan<double> y, ReadOnlySpan<double> x, int? givenLags, string name)
    {
        RequireComparable(y, x);
        int lags = Correlogram.CheckedLags(givenLags, y.Length);
        Limits.Check("The number of lags of a cross-correlogram", lags, 1, MostLags);
        this.name = name;

        // The standard errors and the filter must not depend on how many lags are shown.
        int modelledLags = Correlogram.DefaultLags(y.Length, period: 1);
        double[] autocorrelationsOfX = Autocorrelations.Of(x, modelledLags);
        double[] autocorrelationsOfY = Autocorrelations.Of(y, modelledLags);
        double inflation = BartlettInflation(autocorrelationsOfX, autocorrelationsOfY, y.Length);
        double[] filter = PrewhiteningFilter(autocorrelationsOfX, Vectors.CountObserved(x));
        PrewhiteningOrder = filter.Length - 1;

        Estimate[] plain = Correlate(y, x, lags);
        Estimate[] prewhitened = Correlate(Prewhiten(y, filter), Prewhiten(x, filter), lags);
        Correlations = [.. plain.Zip(prewhitened, Combine)];

        CrossCorrelation Combine(Estimate raw, Estimate white) =>
            new(raw.Lag, raw.Correlation, raw.StandardError * inflation, white.Correlation, white.StandardError);
    }

    /// <summary>The correlations from the most negative lag to the most positive.</summary>
    public IReadOnlyList<CrossCorrelation> Correlations { get; }

    /// <summary>The order of the Yule-Walker autoregression that whitens x, chosen by AIC.</summary>
    public int PrewhiteningOrder { get; }

    /// <summary>The cross-correlogram of <paramref name="y"/> with <paramref name="x"/>; NaN is missing.</summary>
    /// <param name="y">The response, oldest first.</param>
    /// <param name="x">The series that may lead it.</param>
    /// <param name="lags">The highest lag and lead, up to 5,000; by default as for a <see cref="Correlogram"/>.</param>
    /// <exception cref="InputException">The lengths differ, or are too short for the lags.</exception>
    public static CrossCorrelogram Of(ReadOnlySpan<double> y, ReadOnlySpan<double> x, int? lags = null) =>
        new(y, x, lags, name: "x");

    /// <inheritdoc/>
    public Description Describe()
    {
        var chart = new ChartSection($"Prewhitened cross-correlations with {name}", Chart, Main: true);
        return new Description("Cross-correlations", [Table(), chart], Warnings());
    }

    /// <summary>The cross-correlations as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static void RequireComparable(ReadOnlySpan<double> y, ReadOnlySpan<double> x)
    {
        if (y.Length != x.Length)
        {
            throw new InputException(
                "Cross-correlations need series on the same periods, "
                    + Invariant($"and these have {y.Length} and {x.Length} values.")
            );
        }

        Observations.Require(y, fewest: 3, "A cross-correlogram");
        Observations.Require(x, fewest: 3, "A cross-correlogram");
    }

    /// <summary>
    /// The root of the sum of r_x(k) r_y(k) over all lags, by which the series' own autocorrelations multiply the
    /// standard error 1 / sqrt(n). A truncated sum can be negative, so it is kept above 1 / n.
    /// </summary>
    private static double BartlettInflation(double[] autocorrelationsOfX, double[] autocorrelationsOfY, int length)
    {
        double twoSidedSum = (2 * Vectors.Dot(autocorrelationsOfX, autocorrelationsOfY)) - 1;
        return Math.Sqrt(Math.Max(1.0 / length, twoSidedSum));
    }

    /// <summary>The AR polynomial of the Yule-Walker autoregression with the least AIC.</summary>
    private static double[] PrewhiteningFilter(double[] autocorrelations, int observations)
    {
        // Order zero leaves a variance of one, and so has an AIC of zero.
        double[] best = [];
        double leastAic = 0;
        var predictor = new Levinson.Predictor(autocorrelations);
        while (predictor.Order < autocorrelations.Length - 1 && predictor.Advance())
        {
            double aic = (observations * Math.Log(predictor.Variance)) + (2 * predictor.Order);
            if (aic < leastAic)
            {
                best = predictor.Coefficients.ToArray();
                leastAic = aic;
            }
        }

        return Polynomials.Factor(best, sign: -1);
    }

    /// <summary>
    /// The filtered values of the periods that have all their lags. Each one that needs a missing value is missing.
    /// </summary>
    private static double[] Prewhiten(ReadOnlySpan<double> values, double[] filter) =>
        LagFilter.Apply(filter, values, filter.Length - 1);

    /// <summary>The correlations from lag -lags to lags, with their standard errors for white noise.</summary>
    private static Estimate[] Correlate(ReadOnlySpan<double> y, ReadOnlySpan<double> x, int lags)
    {
        double[] yDeviations = Observations.Deviations(y, out _);
        double[] xDeviations = Observations.Deviations(x, out _);
        double[] hasY = Observations.Indicators(y);
        double[] hasX = Observations.Indicators(x);
        double yVariance = Vectors.Dot(yDeviations, yDeviations) / hasY.Sum();
        double xVariance = Vectors.Dot(xDeviations, xDeviations) / hasX.Sum();
        double scale = Math.Sqrt(yVariance * xVariance);

        var estimates = new Estimate[(2 * lags) + 1];
        for (int lag = -lags; lag <= lags; lag++)
        {
            double pairs = LaggedProduct(hasY, hasX, lag);
            double divisor = pairs > 0 ? pairs + Math.Abs(lag) : double.NaN;
            double correlation = LaggedProduct(yDeviations, xDeviations, lag) / divisor / scale;
            estimates[lags + lag] = new Estimate(lag, Math.Clamp(correlation, -1, 1), 1 / Math.Sqrt(divisor));
        }

        return estimates;
    }

    /// <summary>The sum of y(t) x(t - lag).</summary>
    private static double LaggedProduct(double[] y, double[] x, int lag)
    {
        if (Math.Abs(lag) >= y.Length)
        {
            return 0;
        }

        return lag >= 0 ? Vectors.Dot(y.AsSpan(lag), x) : Vectors.Dot(y, x.AsSpan(-lag));
    }

    private static bool IsSignificant(CrossCorrelation entry) =>
        Math.Abs(entry.Prewhitened) > SignificanceBand.HalfWidth * entry.PrewhitenedStandardError;

    private TableSection Table()
    {
        const string Heading = "Cross-correlations with each series at a lag";
        TableColumn[] columns =
        [
            TableColumn.Names("series", _ => name),
            new("lag", "lag", i => Correlations[i].Lag),
            new("ccf", "ccf", i => Correlations[i].Correlation),
            new("ccf_se", "std. error", i => Correlations[i].StandardError),
            new("prewhitened", "prewhitened", i => Correlations[i].Prewhitened),
            new("prewhitened_se", "std. error", i => Correlations[i].PrewhitenedStandardError),
            new("ar_order", "by AR", _ => PrewhiteningOrder),
            new("", "outside 95%", i => IsSignificant(Correlations[i]) ? "prewhitened" : ""),
        ];
        return new TableSection("cross_correlations", Heading, Correlations.Count, columns);
    }

    private Chart Chart()
    {
        int firstLag = Correlations[0].Lag;
        double[] standardErrors = [.. Correlations.Select(entry => entry.PrewhitenedStandardError)];
        double[] prewhitened = [.. Correlations.Select(entry => entry.Prewhitened)];
        Layer band = SignificanceBand.Layer("95% under independence", firstLag, standardErrors);
        Layer stems = Layer.From(firstLag, LayerKind.Stems, "", prewhitened);
        return new Chart($"lag of {name}", "cross-correlation", [band, stems]);
    }

    private Warning[] Warnings()
    {
        if (!Correlations.Any(entry => double.IsNaN(entry.Correlation) || double.IsNaN(entry.Prewhitened)))
        {
            return [];
        }

        string message =
            $"Some cross-correlations with {Wording.Quote(name)} do not exist: "
            + "a series is constant, or no pair is observed at their lags.";
        return [new Warning(WarningCode.Undefined, message)];
    }

    private readonly record struct Estimate(int Lag, double Correlation, double StandardError);
}
