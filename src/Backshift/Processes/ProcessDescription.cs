using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>Lays out the properties of a process.</summary>
internal sealed class ProcessDescription(ArmaProcess process, ProcessOptions options)
{
    /// <summary>The spectrum is shown at multiples of one over this, among which are the seasonal frequencies of months, quarters and hours.</summary>
    private const int Grid = 360;

    /// <summary>An AR and an MA inverse root closer than this, over the number of MA roots, nearly cancel: the many roots of a seasonal factor are all close to something.</summary>
    private const double Cancelling = 0.1;

    private readonly int lags = Limits.Check("The number of lags", options.Lags ?? Math.Max(20, Math.Max(process.Ar.Degree, process.Ma.Degree) + 2), 1, Limits.Lag);
    private readonly List<Warning> warnings = [];

    public static string Name(ArmaProcess process) => process.Fractional == 0
        ? Invariant($"ARMA({process.Ar.Degree},{process.Ma.Degree})")
        : Invariant($"ARFIMA({process.Ar.Degree},{Wording.Number(process.Fractional)},{process.Ma.Degree})");

    public Description Describe()
    {
        bool stationary = process.IsStationary;
        BeveridgeNelsonForm? form = BeveridgeNelsonForm.Of(process);
        ArmaProcess twin = process.Twin(), reduced = process.Reduce();
        Warn(stationary, twin, reduced);
        return new Description($"{Name(process)} process",
        [
            new FieldSection("", "", [new("model", "", Name(process)), .. Equation(process)]),
            new FieldSection("statistics", "Statistics",
            [
                new("stationary", "stationary", stationary),
                new("causal", "causal", process.Ar.IsInvertible),
                new("invertible", "invertible", process.Ma.IsInvertible),
                new("mean", "mean", stationary ? process.Mean : double.NaN),
                new("sigma2", "", process.InnovationVariance),
                new("variance", "variance", stationary ? process.Covariances(1)[0] : double.NaN),
                new("long_run_variance", "long-run variance", stationary ? process.LongRunVariance : double.NaN),
            ]),
            .. InverseRootSections.Of([.. process.Ar.InverseRoots.Select(root => ("AR", 1, root)), .. process.Ma.InverseRoots.Select(root => ("MA", 1, root))]),
            reduced == process ? null : new FieldSection("reduced", "Without the common factor", [new("factor", "factor", process.Ar.CommonFactor(process.Ma).ToString()), .. Equation(reduced)]),
            twin == process ? null : new FieldSection("twin", "The twin, with the same autocovariances and no root inside the unit circle", Equation(twin)),
            DickeyFuller(),
            form is null ? null : new FieldSection("beveridge_nelson", $"Beveridge-Nelson trend and cycle of {(form.IsIntegrated ? "y" : "the running sum of y")}",
            [
                new("integrated", "", form.IsIntegrated),
                new("long_run_effect", "lasting effect of a shock, C(1)", form.LongRunEffect),
                new("trend_variance", "variance of the trend's steps", form.TrendVariance),
                new("cycle_variance", "variance of the cycle", form.CycleVariance),
            ]),
            .. Correlogram(stationary, form),
            .. Spectrum(),
            Predictors(twin),
        ],
        warnings);
    }

    private static Field[] Equation(ArmaProcess shown) =>
    [
        new("equation", "equation", shown.ToString()),
        new("ar", "", shown.Ar.Parameters(-1)),
        new("ma", "", shown.Ma.Parameters(1)),
        new("d", "", shown.Fractional),
        new("sigma2", "variance of e", shown.InnovationVariance),
    ];

    private void Warn(bool stationary, ArmaProcess twin, ArmaProcess reduced)
    {
        void Add(bool holds, WarningCode code, string message) => warnings.AddRange(holds ? [new(code, message)] : []);
        Add(!stationary, WarningCode.Nonstationary, "An AR root lies on the unit circle, so the process is not stationary and has no mean, variance or autocorrelations.");
        Add(!twin.Ar.Equals(process.Ar), WarningCode.Nonstationary, "An AR root lies inside the unit circle: run forwards the process explodes, as its psi weights do."
            + (stationary ? " The moments are those of the stationary solution, which depends on future shocks; the twin has the same." : ""));
        Add(!process.Ma.IsInvertible, WarningCode.Boundary, twin.Ma.Equals(process.Ma)
            ? "An MA root lies on the unit circle, as after one difference too many, so the pi weights do not die away."
            : "An MA root lies inside the unit circle, so the pi weights grow and the shocks are not the one-step errors. The twin's are.");
        Add(reduced != process, WarningCode.CommonFactor, "The AR and MA polynomials share a factor, so a smaller model gives the same process.");
        Add(reduced.Ar.InverseRoots.Any(root => reduced.Ma.InverseRoots.Any(other => (root - other).Magnitude < Cancelling / reduced.Ma.Degree)),
            WarningCode.CommonFactor, "An AR root nearly cancels an MA root, so data will hardly tell this process from a smaller one.");
        Add(stationary && double.IsInfinity(process.LongRunVariance), WarningCode.Undefined, "The autocovariances of a long-memory process have no finite sum, so there is no long-run variance.");
    }

    private FieldSection? DickeyFuller()
    {
        (double level, double[] differences) = process.Ar.DickeyFullerForm();
        return process.Ar.Degree == 0 ? null : new("dickey_fuller", "Dickey-Fuller form of the AR part: diff y(t) on",
            [new("level", "y(t-1)", level), new("differences", differences.Length > 0 ? "diff y(t-1), ..." : "", differences)]);
    }

    private IEnumerable<Section> Correlogram(bool stationary, BeveridgeNelsonForm? form)
    {
        double[] none = Vectors.Filled(lags + 1, double.NaN), psi = process.PsiWeights(lags), pi = process.PiWeights(lags), cycle = form?.CycleWeights(lags) ?? none;
        double[] covariances = stationary ? process.Autocovariances(lags) : none, partials = stationary ? process.PartialAutocorrelations(lags) : none;
        double[] correlations = Array.ConvertAll(covariances, value => value / covariances[0]);
        Func<int, int, double>? bartlett = options.SampleLength is { } length ? process.Bartlett(lags, length) : null;
        if (stationary && partials.Any(double.IsNaN))
        {
            warnings.Add(new(WarningCode.Undefined, "The process is so nearly deterministic that its later partial autocorrelations are lost to rounding."));
        }

        yield return new TableSection("correlogram", "Correlogram and weights", lags,
        [
            new("lag", "lag", i => i + 1),
            new("autocovariance", "autocovariance", i => covariances[i + 1]),
            new("acf", "acf", i => correlations[i + 1]),
            new("acf_se", "std. error", i => bartlett is null ? double.NaN : Math.Sqrt(bartlett(i + 1, i + 1))),
            new("pacf", "pacf", i => partials[i + 1]),
            new("psi", "psi", i => psi[i + 1]),
            new("pi", "pi", i => pi[i + 1]),
            new("cycle", "cycle", i => cycle[i + 1]),
        ]);
        ChartSection Stems(string heading, string label, int first, double[] values, bool main) =>
            new(heading, () => new Chart("lag", label, [Layer.From(first, LayerKind.Stems, "", values[first..])]), main);
        if (stationary)
        {
            yield return Stems("Autocorrelations", "autocorrelation", 1, correlations, main: true);
            yield return Stems("Partial autocorrelations", "partial autocorrelation", 1, partials, main: false);
        }

        yield return Stems("Response to a shock (psi weights)", "psi", 0, psi, main: !stationary);
    }

    private IEnumerable<Section> Spectrum()
    {
        double[] frequencies = [.. Enumerable.Range(0, (Grid / 2) + 1).Select(j => (double)j / Grid)];
        var density = new Lazy<double[]>(() => Array.ConvertAll(frequencies, process.SpectralDensity));
        string heading = process.IsStationary ? "Spectrum" : "Pseudo-spectrum";
        if (options.ShowSpectrum)
        {
            yield return new TableSection("spectrum", heading, frequencies.Length,
                [new("frequency", "frequency", i => frequencies[i]), new("cycle", "periods a cycle", i => 1 / frequencies[i]), new("density", "density", i => density.Value[i])]);
        }

        yield return new ChartSection(heading, () => new Chart("cycles a period", "spectral density",
            [new Layer(LayerKind.Line, "", frequencies, Array.ConvertAll(density.Value, value => value > 0 && double.IsFinite(value) ? value : double.NaN))])
        { LogY = true }, options.ShowSpectrum);
    }

    private TableSection? Predictors(ArmaProcess twin)
    {
        if (options is { Past: not null, Given: not null } or { Past: null, Given: null, Horizon: not null })
        {
            throw new InputException("A predictor needs either the number of past values (--past) or the values themselves (--given), and not both.");
        }

        if ((options.Past ?? options.Given?.Count) is not { } past)
        {
            return null;
        }

        IReadOnlyList<LinearPredictor> predictors = process.Predictors(past, options.Horizon ?? 1);
        double[] psi = twin.PsiWeights(predictors.Count), predictions = [.. predictors.Select(predictor => options.Given is null ? double.NaN : predictor.Predict([.. options.Given]))];
        return new("predictors", $"Best linear predictors from {Wording.Count(past, "past value")}", predictors.Count,
        [
            new("horizon", "horizon", i => i + 1),
            new("prediction", "prediction", i => predictions[i]),
            new("mse", "mean squared error", i => predictors[i].MeanSquaredError),
            new("mse_infinite_past", "from the infinite past", i => twin.InnovationVariance * Vectors.Dot(psi.AsSpan(0, i + 1), psi)),
            new("weights", "weights, newest first", i => (double[])[.. predictors[i].Weights]),
        ]);
    }
}
