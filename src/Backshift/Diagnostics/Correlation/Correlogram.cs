using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;
using Sample = Backshift.Diagnostics.Autocorrelations;

namespace Backshift.Diagnostics;

/// <summary>
/// Sample autocovariances about the mean, divided by n, with the autocorrelations and partial autocorrelations that
/// follow from them. Every list is indexed by lag, from 0. Where values are missing, the sum at lag k is divided by its
/// number of observed pairs plus k.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Correlogram>))]
public sealed class Correlogram : IDescribable
{
    private const int MostCovarianceLags = 1000;

    private readonly double[] autocorrelations;
    private readonly double[] partials;
    private readonly double[] bartlettErrors;
    private readonly double[] whiteNoiseErrors;

    internal Correlogram(ReadOnlySpan<double> values, int lags)
    {
        double[] pairs = Sample.Pairs(values, lags);
        double[] deviations = Observations.Deviations(values, out double unit);
        double[] products = Sample.LaggedProducts(deviations, lags);
        var covariances = new double[lags + 1];
        whiteNoiseErrors = new double[lags + 1];
        for (int k = 0; k <= lags; k++)
        {
            double divisor = pairs[k] > 0 ? pairs[k] + k : double.NaN;
            covariances[k] = products[k] / divisor;
            whiteNoiseErrors[k] = k == 0 ? 0 : 1 / Math.Sqrt(divisor);
        }

        double variance = covariances[0];
        ObservationCount = Vectors.CountObserved(values);
        Autocovariances = Array.ConvertAll(covariances, covariance => covariance * unit * unit);
        autocorrelations = Array.ConvertAll(covariances, covariance => Math.Clamp(covariance / variance, -1, 1));
        partials = Levinson.Partials(autocorrelations);
        bartlettErrors = BartlettErrors(pairs, varies: variance > 0);
        Warnings = UndefinedWarnings(pairs, varies: variance > 0);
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

    /// <summary>
    /// Bartlett's standard error of the autocorrelation at lag k under an MA(k - 1):
    /// sqrt((1 + 2 r(1)^2 + ... + 2 r(k - 1)^2) / n).
    /// </summary>
    public IReadOnlyList<double> StandardErrors => bartlettErrors;

    /// <summary>
    /// 1 / sqrt(n): the standard error of an autocorrelation of white noise, and of a partial autocorrelation past the
    /// order of an autoregression.
    /// </summary>
    public IReadOnlyList<double> WhiteNoiseStandardErrors => whiteNoiseErrors;

    /// <summary>Why some entries are NaN; empty where none is.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The correlogram of a series, in which NaN is a missing value.</summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="lags">
    /// The highest lag, less than the length of the series; by default 10 log10(n), but no more than half the length.
    /// </param>
    /// <exception cref="InputException">The series is too short for the lags.</exception>
    public static Correlogram Of(ReadOnlySpan<double> values, int? lags = null)
    {
        Observations.Require(values, fewest: 2, "A correlogram");
        return new Correlogram(values, CheckedLags(lags, values.Length));
    }

    /// <summary>
    /// Bartlett's covariance matrix of the autocorrelations at lags 1 to <see cref="Lags"/>, whose row 0 is lag 1.
    /// </summary>
    /// <param name="order">
    /// The autocorrelations past this lag count as zero, as in an MA of this order; by default all that were computed
    /// are used.
    /// </param>
    /// <exception cref="InputException">There are more than 1,000 lags, or fewer than the order.</exception>
    public double[,] BartlettCovariance(int? order = null)
    {
        Limits.Check("The number of lags of Bartlett's covariance", Lags, 1, MostCovarianceLags);
        int lastKept = Limits.Check("The order of Bartlett's covariance", order ?? Lags, 0, Lags);
        var rho = new double[Lags + 1];
        rho[0] = autocorrelations[0];
        for (int k = 1; k <= lastKept; k++)
        {
            rho[k] = double.IsNaN(autocorrelations[k]) ? 0 : autocorrelations[k];
        }

        double[] twoSided = [.. Enumerable.Reverse(rho), .. rho[1..]];
        double[] convolved = Sample.LaggedProducts(twoSided, 2 * Lags);
        return Matrices.Create(Lags, Lags, (row, column) => Covariance(row + 1, column + 1));

        double Covariance(int i, int j) =>
            Bartlett.Covariance(rho, convolved, i, j) * (whiteNoiseErrors[i] * whiteNoiseErrors[j]);
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        TableColumn[] columns =
        [
            new("lag", "lag", row => row + 1),
            new("acf", "acf", row => autocorrelations[row + 1]),
            new("acf_se", "std. error", row => bartlettErrors[row + 1]),
            new("pacf", "pacf", row => partials[row + 1]),
            new("pacf_se", "std. error", row => whiteNoiseErrors[row + 1]),
            new("autocovariance", "autocovariance", row => Autocovariances[row + 1]),
            new("", "outside 95%", row => SignificantAt(row + 1)),
        ];
        Section[] sections =
        [
            new TableSection("correlogram", "Correlogram", Lags, columns) { Precedence = TablePrecedence.Correlogram },
            new ChartSection("Autocorrelations", AutocorrelationChart, Main: true),
            new ChartSection("Partial autocorrelations", PartialChart),
        ];
        return new Description("Correlogram", sections, Warnings);
    }

    /// <summary>The correlogram as a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>10 log10(n) lags or three seasons, but no more than half the series.</summary>
    internal static int DefaultLags(int length, int period)
    {
        int wanted = Math.Max((int)(10 * Math.Log10(length)), 3 * period);
        return Math.Clamp(Math.Min(wanted, length / 2), 1, Limits.Lag);
    }

    /// <summary>The lags that were asked for, or the default, which the series must be long enough for.</summary>
    internal static int CheckedLags(int? given, int length)
    {
        int lags = Limits.Check("The number of lags", given ?? DefaultLags(length, period: 1), 1, Limits.Lag);
        if (lags >= length)
        {
            throw new InputException(
                Invariant($"A correlogram to lag {lags} needs at least {lags + 1} periods, and there are {length}.")
            );
        }

        return lags;
    }

    /// <summary>An autocorrelation over Bartlett's standard error; zero past the highest lag.</summary>
    internal double Ratio(int lag) => lag <= Lags ? autocorrelations[lag] / bartlettErrors[lag] : 0;

    /// <summary>A partial autocorrelation over its standard error; zero past the highest lag.</summary>
    internal double PartialRatio(int lag) => lag <= Lags ? partials[lag] / whiteNoiseErrors[lag] : 0;

    /// <summary>The autocorrelations against both Bartlett's band and that of white noise.</summary>
    internal Chart AutocorrelationChart()
    {
        Layer bartlettBand = SignificanceBand.Layer("95% by Bartlett's formula", firstLag: 1, bartlettErrors[1..]);
        return new Chart("lag", "autocorrelation", [bartlettBand, WhiteNoiseBand(), Stems(autocorrelations)]);
    }

    /// <summary>The autocorrelations against the band of white noise alone, as suits residuals.</summary>
    internal Chart WhiteNoiseChart() => new("lag", "autocorrelation", [WhiteNoiseBand(), Stems(autocorrelations)]);

    internal Chart PartialChart() => new("lag", "partial autocorrelation", [WhiteNoiseBand(), Stems(partials)]);

    private static Layer Stems(double[] byLag) => Layer.From(1, LayerKind.Stems, "", byLag[1..]);

    private Layer WhiteNoiseBand() =>
        SignificanceBand.Layer("95% under white noise", firstLag: 1, whiteNoiseErrors[1..]);

    private double[] BartlettErrors(double[] pairs, bool varies)
    {
        var errors = new double[Lags + 1];
        double earlierSquares = 0;
        for (int k = 1; k <= Lags; k++)
        {
            errors[k] = varies ? whiteNoiseErrors[k] * Math.Sqrt(1 + (2 * earlierSquares)) : double.NaN;
            if (pairs[k] > 0)
            {
                earlierSquares += autocorrelations[k] * autocorrelations[k];
            }
        }

        return errors;
    }

    private Warning[] UndefinedWarnings(double[] pairs, bool varies)
    {
        if (!varies)
        {
            return [new Warning(WarningCode.Undefined, "The series does not vary, so it has no autocorrelations.")];
        }

        int firstUndefined = Array.FindIndex(partials, double.IsNaN);
        if (firstUndefined <= 0)
        {
            return [];
        }

        string reason =
            pairs[firstUndefined] > 0
                ? "the holes leave autocorrelations that no stationary series could have"
                : "no two observed values are that far apart";
        string message = Invariant($"There are no partial autocorrelations from lag {firstUndefined} on: {reason}.");
        return [new Warning(WarningCode.Undefined, message)];
    }

    /// <summary>Which of the two correlations lie outside their bands at a lag.</summary>
    private string SignificantAt(int lag)
    {
        string acf = SignificanceBand.Excludes(Ratio(lag)) ? "acf" : "";
        string pacf = SignificanceBand.Excludes(PartialRatio(lag)) ? "pacf" : "";
        return $"{acf} {pacf}".Trim();
    }
}
