using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Processes;

/// <summary>Lays out the properties of a process.</summary>
internal sealed class ProcessDescription
{
    /// <summary>
    /// The spectrum is shown at multiples of one over this, among which are the seasonal frequencies of months,
    /// quarters and hours.
    /// </summary>
    private const int FrequencyGrid = 360;

    private const int LeastDefaultLags = 20;

    private readonly ArmaProcess process;
    private readonly ProcessOptions options;
    private readonly int lags;
    private readonly bool isStationary;
    private readonly BeveridgeNelsonForm? beveridgeNelson;
    private readonly ArmaProcess twin;
    private readonly ArmaProcess reduced;
    private readonly List<Warning> warnings;

    public ProcessDescription(ArmaProcess process, ProcessOptions options)
    {
        this.process = process;
        this.options = options;
        int highestLag = Math.Max(process.Ar.Degree, process.Ma.Degree);
        lags = options.Lags ?? Math.Max(LeastDefaultLags, highestLag + 2);
        Limits.Check("The number of lags", lags, 1, Limits.Lag);

        isStationary = process.IsStationary;
        beveridgeNelson = BeveridgeNelsonForm.Of(process);
        twin = process.Twin();
        reduced = process.Reduce();
        warnings = ProcessWarnings.Of(process, twin, reduced);
    }

    public static string Name(ArmaProcess process) =>
        process.Fractional == 0
            ? Invariant($"ARMA({process.Ar.Degree},{process.Ma.Degree})")
            : Invariant($"ARFIMA({process.Ar.Degree},{Wording.Number(process.Fractional)},{process.Ma.Degree})");

    public Description Describe()
    {
        Section?[] sections =
        [
            new FieldSection("", "", [new("model", "", Name(process)), .. Equation(process)]),
            Statistics(),
            .. Roots(),
            Reduced(),
            Twin(),
            DickeyFuller(),
            BeveridgeNelson(),
            .. Correlogram(),
            .. Spectrum(),
            Predictors(),
        ];
        return new Description($"{Name(process)} process", sections, warnings);
    }

    private static Field[] Equation(ArmaProcess shown) =>
        [
            new("equation", "equation", shown.ToString()),
            new("ar", "", shown.Ar.Parameters(sign: -1)),
            new("ma", "", shown.Ma.Parameters(sign: 1)),
            new("d", "", shown.Fractional),
            new("sigma2", "variance of e", shown.InnovationVariance),
        ];

    private static ChartSection Stems(string heading, string label, double[] values, int firstLag, bool main)
    {
        Chart Draw() => new("lag", label, [Layer.From(firstLag, LayerKind.Stems, "", values[firstLag..])]);
        return new ChartSection(heading, Draw, main);
    }

    private static Chart DrawSpectrum(double[] frequencies, double[] density)
    {
        // A logarithmic axis can show neither the zero of an MA unit root nor the pole of an AR one.
        double[] shown = Array.ConvertAll(density, value => value > 0 && double.IsFinite(value) ? value : double.NaN);
        var line = new Layer(LayerKind.Line, "", frequencies, shown);
        return new Chart("cycles a period", "spectral density", [line]) { LogY = true };
    }

    private FieldSection Statistics()
    {
        Field[] fields =
        [
            new("stationary", "stationary", isStationary),
            new("causal", "causal", process.Ar.IsInvertible),
            new("invertible", "invertible", process.Ma.IsInvertible),
            new("mean", "mean", isStationary ? process.Mean : double.NaN),
            new("sigma2", "", process.InnovationVariance),
            new("variance", "variance", isStationary ? process.Covariances(1)[0] : double.NaN),
            new("long_run_variance", "long-run variance", isStationary ? process.LongRunVariance : double.NaN),
        ];
        return new FieldSection("statistics", "Statistics", fields);
    }

    private IEnumerable<Section> Roots() =>
        InverseRootSections.Of([
            .. process.Ar.InverseRoots.Select(root => (Part: "AR", Period: 1, root)),
            .. process.Ma.InverseRoots.Select(root => (Part: "MA", Period: 1, root)),
        ]);

    private FieldSection? Reduced()
    {
        if (reduced == process)
        {
            return null;
        }

        var factor = new Field("factor", "factor", process.Ar.CommonFactor(process.Ma).ToString());
        return new FieldSection("reduced", "Without the common factor", [factor, .. Equation(reduced)]);
    }

    private FieldSection? Twin()
    {
        const string Heading = "The twin, with the same autocovariances and no root inside the unit circle";
        return twin == process ? null : new FieldSection("twin", Heading, Equation(twin));
    }

    private FieldSection? DickeyFuller()
    {
        if (process.Ar.Degree == 0)
        {
            return null;
        }

        (double level, double[] differences) = process.Ar.DickeyFullerForm();
        Field[] fields =
        [
            new("level", "y(t-1)", level),
            new("differences", differences.Length > 0 ? "diff y(t-1), ..." : "", differences),
        ];
        return new FieldSection("dickey_fuller", "Dickey-Fuller form of the AR part: diff y(t) on", fields);
    }

    private FieldSection? BeveridgeNelson()
    {
        if (beveridgeNelson is null)
        {
            return null;
        }

        Field[] fields =
        [
            new("integrated", "", beveridgeNelson.IsIntegrated),
            new("long_run_effect", "lasting effect of a shock, C(1)", beveridgeNelson.LongRunEffect),
            new("trend_variance", "variance of the trend's steps", beveridgeNelson.TrendVariance),
            new("cycle_variance", "variance of the cycle", beveridgeNelson.CycleVariance),
        ];
        string series = beveridgeNelson.IsIntegrated ? "y" : "the running sum of y";
        return new FieldSection("beveridge_nelson", $"Beveridge-Nelson trend and cycle of {series}", fields);
    }

    private IEnumerable<Section> Correlogram()
    {
        double[] undefined = Vectors.Filled(lags + 1, double.NaN);
        double[] psi = process.PsiWeights(lags);
        double[] pi = process.PiWeights(lags);
        double[] cycle = beveridgeNelson?.CycleWeights(lags) ?? undefined;
        double[] covariances = isStationary ? process.Autocovariances(lags) : undefined;
        double[] correlations = Array.ConvertAll(covariances, value => value / covariances[0]);
        double[] partials = isStationary ? PartialAutocorrelations() : undefined;
        BartlettFormula? bartlett = options.SampleLength is { } length ? new(process, lags, length) : null;

        TableColumn ByLag(string key, string label, Func<int, double> at) => new(key, label, row => at(row + 1));
        TableColumn[] columns =
        [
            new("lag", "lag", row => row + 1),
            ByLag("autocovariance", "autocovariance", lag => covariances[lag]),
            ByLag("acf", "acf", lag => correlations[lag]),
            ByLag("acf_se", "std. error", lag => Math.Sqrt(bartlett?.Covariance(lag, lag) ?? double.NaN)),
            ByLag("pacf", "pacf", lag => partials[lag]),
            ByLag("psi", "psi", lag => psi[lag]),
            ByLag("pi", "pi", lag => pi[lag]),
            ByLag("cycle", "cycle", lag => cycle[lag]),
        ];
        yield return new TableSection("correlogram", "Correlogram and weights", lags, columns)
        {
            Precedence = TablePrecedence.Correlogram,
        };
        if (isStationary)
        {
            yield return Stems("Autocorrelations", "autocorrelation", correlations, firstLag: 1, main: true);
            yield return Stems(
                "Partial autocorrelations",
                "partial autocorrelation",
                partials,
                firstLag: 1,
                main: false
            );
        }

        yield return Stems("Response to a shock (psi weights)", "psi", psi, firstLag: 0, main: !isStationary);
    }

    /// <summary>The partial autocorrelations, with a warning where some are lost.</summary>
    private double[] PartialAutocorrelations()
    {
        double[] partials = process.PartialAutocorrelations(lags);
        if (partials.Any(double.IsNaN))
        {
            const string Text =
                "The process is so nearly deterministic that its later partial autocorrelations are lost to rounding.";
            warnings.Add(new(WarningCode.Undefined, Text));
        }

        return partials;
    }

    private IEnumerable<Section> Spectrum()
    {
        double[] frequencies = [.. Enumerable.Range(0, (FrequencyGrid / 2) + 1).Select(j => (double)j / FrequencyGrid)];
        var density = new Lazy<double[]>(() => Array.ConvertAll(frequencies, process.SpectralDensity));
        string heading = isStationary ? "Spectrum" : "Pseudo-spectrum";
        if (options.ShowSpectrum)
        {
            TableColumn[] columns =
            [
                new("frequency", "frequency", i => frequencies[i]),
                new("cycle", "periods a cycle", i => 1 / frequencies[i]),
                new("density", "density", i => density.Value[i]),
            ];
            yield return new TableSection("spectrum", heading, frequencies.Length, columns);
        }

        yield return new ChartSection(heading, () => DrawSpectrum(frequencies, density.Value), options.ShowSpectrum);
    }

    private TableSection? Predictors()
    {
        if (options is { Past: null, Given: null, Horizon: null })
        {
            return null;
        }

        int past = LengthOfPast();
        IReadOnlyList<LinearPredictor> predictors = process.Predictors(past, options.Horizon ?? 1);
        double[] psi = twin.PsiWeights(predictors.Count);
        double[]? given = options.Given?.ToArray();
        double[] predictions =
        [
            .. predictors.Select(predictor => given is null ? double.NaN : predictor.Predict(given)),
        ];
        double FromInfinitePast(int horizon) => twin.InnovationVariance * Vectors.Dot(psi.AsSpan(0, horizon), psi);
        TableColumn[] columns =
        [
            new("horizon", "horizon", i => i + 1),
            new("prediction", "prediction", i => predictions[i]),
            new("mse", "mean squared error", i => predictors[i].MeanSquaredError),
            new("mse_infinite_past", "from the infinite past", i => FromInfinitePast(i + 1)),
            new("weights", "weights, newest first", i => predictors[i].Weights.ToArray()),
        ];
        string heading = $"Best linear predictors from {Wording.Count(past, "past value")}";
        return new TableSection("predictors", heading, predictors.Count, columns);
    }

    private int LengthOfPast() =>
        options switch
        {
            { Past: int past, Given: null } => past,
            { Past: null, Given: not null } => options.Given.Count,
            _ => throw new InputException(
                Message.Of($"A predictor needs either the number of past values ({Setting.PastLength}) ")
                    + Message.Of($"or the values themselves ({Setting.PastValues}), and not both.")
            ),
        };
}
