using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The correlation of y(t) with x(t - <paramref name="Lag"/>): at a positive lag, x leads.</summary>
/// <param name="Lag">How many periods earlier x is taken.</param>
/// <param name="Correlation">The sample correlation; NaN where no pair is observed.</param>
/// <param name="StandardError">Bartlett's standard error where the series are independent, each with its own autocorrelations.</param>
/// <param name="Prewhitened">The correlation after both series pass through the autoregression that whitens x. It is proportional to the effect of x at that lag.</param>
/// <param name="PrewhitenedStandardError">The standard error of that where the series are independent.</param>
public readonly record struct CrossCorrelation(int Lag, double Correlation, double StandardError, double Prewhitened, double PrewhitenedStandardError);

/// <summary>The cross-correlations of two series on the same periods, plain and prewhitened as Box and Jenkins advise.</summary>
public sealed class CrossCorrelogram : IDescribable
{
    private const int MostLags = 5000;

    private readonly string name;

    internal CrossCorrelogram(ReadOnlySpan<double> y, ReadOnlySpan<double> x, int? givenLags, string name)
    {
        if (y.Length != x.Length)
        {
            throw new InputException(Invariant($"Cross-correlations need series on the same periods, and these have {y.Length} and {x.Length} values."));
        }

        Observations.Require(y, 3, "A cross-correlogram");
        Observations.Require(x, 3, "A cross-correlogram");
        int lags = Limits.Check("The number of lags of a cross-correlogram", Correlogram.CheckLags(givenLags ?? Correlogram.DefaultLags(y.Length, 1), y.Length), 1, MostLags);
        this.name = name;

        // The standard errors and the filter must not depend on how many lags are shown.
        int memory = Correlogram.DefaultLags(y.Length, 1);
        double[] ofX = Autocorrelations.Of(x, memory), filter = Whitener(ofX, Vectors.Observed(x));
        double inflation = Math.Sqrt(Math.Max(1.0 / y.Length, (2 * Vectors.Dot(ofX, Autocorrelations.Of(y, memory))) - 1));
        (double Value, double Error)[] plain = Correlate(y, x, lags), white = Correlate(Filter(filter, y), Filter(filter, x), lags);
        PrewhiteningOrder = filter.Length - 1;
        Correlations = [.. plain.Select((entry, i) => new CrossCorrelation(i - lags, entry.Value, entry.Error * inflation, white[i].Value, white[i].Error))];
    }

    /// <summary>The correlations from the most negative lag to the most positive.</summary>
    public IReadOnlyList<CrossCorrelation> Correlations { get; }

    /// <summary>The order of the Yule-Walker autoregression that whitens x, chosen by AIC.</summary>
    public int PrewhiteningOrder { get; }

    /// <summary>The cross-correlogram of <paramref name="y"/> with <paramref name="x"/>; NaN is a hole.</summary>
    /// <param name="y">The response, oldest first.</param>
    /// <param name="x">The series that may lead it.</param>
    /// <param name="lags">The highest lag and lead, up to 5,000; by default as for a <see cref="Correlogram"/>.</param>
    /// <exception cref="InputException">The lengths differ, or are too short for the lags.</exception>
    public static CrossCorrelogram Of(ReadOnlySpan<double> y, ReadOnlySpan<double> x, int? lags = null) => new(y, x, lags, "x");

    /// <inheritdoc/>
    public Description Describe() => new("Cross-correlations",
    [
        new TableSection("cross_correlations", "Cross-correlations with each series at a lag", Correlations.Count,
        [
            new("name", "series", _ => name),
            new("lag", "lag", i => Correlations[i].Lag),
            new("ccf", "ccf", i => Correlations[i].Correlation),
            new("ccf_se", "std. error", i => Correlations[i].StandardError),
            new("prewhitened", "prewhitened", i => Correlations[i].Prewhitened),
            new("prewhitened_se", "std. error", i => Correlations[i].PrewhitenedStandardError),
            new("ar_order", "by AR", _ => PrewhiteningOrder),
            new("", "outside 95%", i => Math.Abs(Correlations[i].Prewhitened) > Correlogram.Band * Correlations[i].PrewhitenedStandardError ? "prewhitened" : ""),
        ]),
        new ChartSection($"Prewhitened cross-correlations with {name}", () => new Chart($"lag of {name}", "cross-correlation",
        [
            Correlogram.BandLayer("95% under independence", Correlations[0].Lag, [.. Correlations.Select(entry => entry.PrewhitenedStandardError)]),
            Layer.From(Correlations[0].Lag, LayerKind.Stems, "", [.. Correlations.Select(entry => entry.Prewhitened)]),
        ]), Main: true),
    ],
    Correlations.Any(entry => double.IsNaN(entry.Correlation + entry.Prewhitened))
        ? [new(WarningCode.Undefined, $"Some cross-correlations with {Wording.Quote(name)} do not exist: a series is constant, or no pair is observed at their lags.")]
        : []);

    /// <summary>The cross-correlations as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static double[] Whitener(double[] autocorrelations, int observations)
    {
        var predictor = new Levinson.Predictor(autocorrelations);
        (double[] best, double least) = ([], 0);
        while (predictor.Order < autocorrelations.Length - 1 && predictor.Advance())
        {
            double criterion = (observations * Math.Log(predictor.Variance)) + (2 * predictor.Order);
            (best, least) = criterion < least ? (predictor.Coefficients.ToArray(), criterion) : (best, least);
        }

        return Polynomials.Factor(best, -1);
    }

    /// <summary>The filtered values of the periods that have all their lags; a hole spreads to each value that needs it.</summary>
    private static double[] Filter(double[] polynomial, ReadOnlySpan<double> values) => LagFilter.Apply(polynomial, values, polynomial.Length - 1);

    private static (double Value, double Error)[] Correlate(ReadOnlySpan<double> y, ReadOnlySpan<double> x, int lags)
    {
        static double[] Marks(ReadOnlySpan<double> values) => Array.ConvertAll(values.ToArray(), value => double.IsNaN(value) ? 0.0 : 1);
        static double Sum(double[] a, double[] b, int lag) => Math.Abs(lag) >= a.Length ? 0 : lag >= 0 ? Vectors.Dot(a.AsSpan(lag), b) : Vectors.Dot(a, b.AsSpan(-lag));
        double[] u = Observations.Deviations(y, out _), v = Observations.Deviations(x, out _), hasY = Marks(y), hasX = Marks(x);
        double scale = Math.Sqrt(Vectors.Dot(u, u) / hasY.Sum() * (Vectors.Dot(v, v) / hasX.Sum()));
        return [.. Enumerable.Range(-lags, (2 * lags) + 1).Select(lag =>
        {
            double divisor = Sum(hasY, hasX, lag) is > 0 and var pairs ? pairs + Math.Abs(lag) : double.NaN;
            return (Math.Clamp(Sum(u, v, lag) / divisor / scale, -1, 1), 1 / Math.Sqrt(divisor));
        })];
    }
}
