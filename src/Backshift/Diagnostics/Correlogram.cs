using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Sample autocovariances about the mean, divided by n, with the autocorrelations and partial autocorrelations that follow from them.
/// Every list is indexed by lag, from 0. Where there are holes, the sum at lag k is divided by its number of observed pairs plus k.
/// </summary>
public sealed class Correlogram : IDescribable
{
    /// <summary>The half-width of a 95% band, in standard errors.</summary>
    internal const double Band = 1.959963984540054;

    private const int MostCovarianceLags = 1000;

    private readonly double[] autocorrelations, partials, errors, whiteNoiseErrors;

    internal Correlogram(ReadOnlySpan<double> values, int lags)
    {
        ObservationCount = Vectors.Observed(values);
        double[] pairs = Diagnostics.Autocorrelations.Pairs(values, lags);
        double[] products = Diagnostics.Autocorrelations.LaggedProducts(Observations.Deviations(values, out double unit), lags);
        double[] scaled = [.. products.Select((product, k) => pairs[k] > 0 ? product / (pairs[k] + k) : double.NaN)];
        Autocovariances = Array.ConvertAll(scaled, value => value * unit * unit);
        autocorrelations = Array.ConvertAll(scaled, value => Math.Clamp(value / scaled[0], -1, 1));
        partials = Levinson.Partials(autocorrelations);
        whiteNoiseErrors = [.. pairs.Select((count, k) => k == 0 ? 0 : count > 0 ? 1 / Math.Sqrt(count + k) : double.NaN)];
        errors = new double[lags + 1];
        double squares = 0;
        for (int k = 1; k <= lags; k++)
        {
            errors[k] = scaled[0] > 0 ? whiteNoiseErrors[k] * Math.Sqrt(1 + (2 * squares)) : double.NaN;
            squares += pairs[k] > 0 ? autocorrelations[k] * autocorrelations[k] : 0;
        }

        Warnings = !(scaled[0] > 0) ? [new(WarningCode.Undefined, "The series does not vary, so it has no autocorrelations.")]
            : Array.FindIndex(partials, double.IsNaN) is > 0 and var first
                ? [new(WarningCode.Undefined, Invariant($"There are no partial autocorrelations from lag {first} on: {(pairs[first] > 0 ? "the holes leave autocorrelations that no stationary series could have" : "no two observed values are that far apart")}."))]
                : [];
    }

    /// <summary>The number of observed values.</summary>
    public int ObservationCount { get; }

    /// <summary>The highest lag.</summary>
    public int Lags => autocorrelations.Length - 1;

    /// <summary>The autocovariances.</summary>
    public IReadOnlyList<double> Autocovariances { get; }

    /// <summary>The autocorrelations.</summary>
    public IReadOnlyList<double> Autocorrelations => autocorrelations;

    /// <summary>The partial autocorrelations, by the Durbin-Levinson recursion.</summary>
    public IReadOnlyList<double> PartialAutocorrelations => partials;

    /// <summary>Bartlett's standard error of the autocorrelation at lag k under an MA(k - 1): sqrt((1 + 2 r(1)^2 + ... + 2 r(k - 1)^2) / n).</summary>
    public IReadOnlyList<double> StandardErrors => errors;

    /// <summary>1 / sqrt(n): the standard error of an autocorrelation of white noise, and of a partial autocorrelation past the order of an autoregression.</summary>
    public IReadOnlyList<double> WhiteNoiseStandardErrors => whiteNoiseErrors;

    /// <summary>Why some entries are NaN; empty where none is.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The correlogram of a series, in which NaN is a hole.</summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="lags">The highest lag, less than the length of the series; by default 10 log10(n), but no more than half the length.</param>
    /// <exception cref="InputException">The series is too short for the lags.</exception>
    public static Correlogram Of(ReadOnlySpan<double> values, int? lags = null)
    {
        Observations.Require(values, 2, "A correlogram");
        return new Correlogram(values, CheckLags(lags ?? DefaultLags(values.Length, 1), values.Length));
    }

    /// <summary>Bartlett's covariance matrix of the autocorrelations at lags 1 to <see cref="Lags"/>, whose row 0 is lag 1.</summary>
    /// <param name="order">The autocorrelations past this lag count as zero, as in an MA of this order; by default all that were computed are used.</param>
    /// <exception cref="InputException">There are more than 1,000 lags, or fewer than the order.</exception>
    public double[,] BartlettCovariance(int? order = null)
    {
        Limits.Check("The number of lags of Bartlett's covariance", Lags, 1, MostCovarianceLags);
        int kept = Limits.Check("The order of Bartlett's covariance", order ?? Lags, 0, Lags);
        double[] rho = [.. autocorrelations.Select((r, k) => k <= kept && (k == 0 || !double.IsNaN(r)) ? r : 0)];
        double[] convolved = Diagnostics.Autocorrelations.LaggedProducts([.. Enumerable.Reverse(rho), .. rho[1..]], 2 * Lags);
        return Matrices.Create(Lags, Lags, (i, j) => Bartlett.Covariance(rho, convolved, i + 1, j + 1) * (whiteNoiseErrors[i + 1] * whiteNoiseErrors[j + 1]));
    }

    /// <inheritdoc/>
    public Description Describe() => new("Correlogram",
    [
        new TableSection("correlogram", "Correlogram", Lags,
        [
            new("lag", "lag", i => i + 1),
            new("acf", "acf", i => autocorrelations[i + 1]),
            new("acf_se", "std. error", i => errors[i + 1]),
            new("pacf", "pacf", i => partials[i + 1]),
            new("pacf_se", "std. error", i => whiteNoiseErrors[i + 1]),
            new("autocovariance", "autocovariance", i => Autocovariances[i + 1]),
            new("", "outside 95%", i => $"{(Math.Abs(Ratio(i + 1)) > Band ? "acf" : "")} {(Math.Abs(PartialRatio(i + 1)) > Band ? "pacf" : "")}".Trim()),
        ]),
        new ChartSection("Autocorrelations", () => AutocorrelationChart(bartlett: true), Main: true),
        new ChartSection("Partial autocorrelations", PartialChart),
    ],
    Warnings);

    /// <summary>The correlogram as a table.</summary>
    public override string ToString() => Describe().ToString();

    internal static int DefaultLags(int length, int period) => Math.Clamp(Math.Min(Math.Max((int)(10 * Math.Log10(length)), 3 * period), length / 2), 1, Limits.Lag);

    internal static int CheckLags(int lags, int length) => Limits.Check("The number of lags", lags, 1, Limits.Lag) < length
        ? lags
        : throw new InputException(Invariant($"A correlogram to lag {lags} needs at least {lags + 1} periods, and there are {length}."));

    /// <summary>The band about zero for stems at lags from <paramref name="first"/> on, half a lag wider at each end.</summary>
    internal static Layer BandLayer(string name, int first, double[] standardErrors)
    {
        double[] upper = Vectors.Scaled([standardErrors[0], .. standardErrors, standardErrors[^1]], Band);
        return new Layer(LayerKind.Band, name, [first - 0.5, .. Enumerable.Range(first, standardErrors.Length), first + standardErrors.Length - 0.5], Vectors.Scaled(upper, -1), upper);
    }

    /// <summary>An autocorrelation over Bartlett's standard error; zero past the highest lag.</summary>
    internal double Ratio(int lag) => lag <= Lags ? autocorrelations[lag] / errors[lag] : 0;

    /// <summary>A partial autocorrelation over its standard error; zero past the highest lag.</summary>
    internal double PartialRatio(int lag) => lag <= Lags ? partials[lag] / whiteNoiseErrors[lag] : 0;

    internal Chart AutocorrelationChart(bool bartlett) => new("lag", "autocorrelation",
    [
        .. bartlett ? (Layer[])[BandLayer("95% by Bartlett's formula", 1, errors[1..])] : [],
        BandLayer("95% under white noise", 1, whiteNoiseErrors[1..]),
        Layer.From(1, LayerKind.Stems, "", autocorrelations[1..]),
    ]);

    internal Chart PartialChart() => new("lag", "partial autocorrelation", [BandLayer("95% under white noise", 1, whiteNoiseErrors[1..]), Layer.From(1, LayerKind.Stems, "", partials[1..])]);
}
