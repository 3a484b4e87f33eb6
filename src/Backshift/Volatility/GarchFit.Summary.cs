using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Volatility;

public sealed partial class GarchFit
{
    /// <summary>Stands for the pre-sample rule where a variance was given in its place.</summary>
    private const string GivenPresample = "given";

    /// <summary>The confidence of the value at risk that the chart draws.</summary>
    private const double ChartLevel = 99;

    internal override IEnumerable<FitTest> DefaultTests
    {
        get
        {
            List<FitTest> tests = [new LjungBox(), new LjungBoxOfSquares(), new ArchLm(), new SignBias()];
            if (process.Model.Distribution == Innovations.Normal)
            {
                tests.Add(new JarqueBera());
            }

            return [.. tests, new Kupiec(), new Christoffersen()];
        }
    }

    private string PresampleRule => presample is { } rule ? Wording.Kebab(rule) : GivenPresample;

    /// <summary>
    /// Each period's residual, conditional variance and one-period value at risk, as a table with the sample's dates.
    /// </summary>
    /// <param name="level">The confidence of the value at risk.</param>
    /// <exception cref="InputException">The level is not above 50, or the fit was loaded from a file.</exception>
    public Description DescribeVariances(double level = 99)
    {
        Series residuals = Residuals;
        Series variances = ConditionalVariances;
        Series standardized = StandardizedResiduals;
        Series risk = ValueAtRisk(level);
        TableColumn[] columns =
        [
            new("time", "time", i => residuals.Time.Label(i)),
            new("residual", "residual", i => residuals[i]),
            new("variance", "variance", i => variances[i]),
            new("standardized", "standardised", i => standardized[i]),
            new("value_at_risk", $"{Wording.Number(RiskOptions.Percent(level))}% value at risk", i => risk[i]),
        ];
        const string Heading = "Conditional variances";
        return new Description(Heading, [new TableSection("variances", Heading, residuals.Count, columns)]);
    }

    internal override Message? Advise(IReadOnlyList<Finding> findings)
    {
        GarchSpecification model = process.Model;
        List<Message> remedies = [];
        if (findings.Contains(Finding.SerialCorrelation))
        {
            remedies.Add(Message.Of($"more ARMA terms in the mean ({Setting.MeanOrder})"));
        }

        if (findings.Contains(Finding.ChangingVariance))
        {
            remedies.Add(Message.Of($"more lags in the variance ({Setting.ArchOrder}, {Setting.GarchOrder})"));
        }

        if (findings.Contains(Finding.SignBias))
        {
            Message others = model.Variance switch
            {
                VarianceFamily.Egarch => Setting.Variance.With(VarianceFamily.Gjr),
                VarianceFamily.Gjr => Setting.Variance.With(VarianceFamily.Egarch),
                _ => Setting.Variance.With(VarianceFamily.Gjr) + " or egarch",
            };
            remedies.Add(others);
        }

        bool tailsAreWrong = findings.Contains(Finding.NonNormality) || findings.Contains(Finding.MisstatedRisk);
        if (tailsAreWrong && model.Distribution != Innovations.SkewedT)
        {
            Message heavier =
                model.Distribution == Innovations.Normal
                    ? Setting.Distribution.Worded("Innovations.StudentT", "t") + " or skew-t"
                    : Setting.Distribution.Worded("Innovations.SkewedT", "skew-t");
            remedies.Add(heavier + " before relying on the value at risk");
        }

        return remedies.Count > 0 ? Message.Of($"Try {Message.Join("; ", remedies)}.") : null;
    }

    private protected override IEnumerable<Field> Statistics()
    {
        double? kurtosis = Kurtosis;
        return
        [
            new("persistence", "persistence", Persistence),
            new("half_life", "half-life", HalfLife),
            new("long_run_variance", "long-run variance", LongRunVariance),
            new("fourth_moment_exists", "fourth moment exists", kurtosis is not null),
            new("kurtosis", "kurtosis", kurtosis),
            new("presample_variance", "pre-sample variance", PresampleVariance),
        ];
    }

    private protected override IEnumerable<Section?> Details()
    {
        Field[] fields =
        [
            new("presample", "pre-sample rule", PresampleRule),
            new("arch", "ARCH order", process.Model.Arch),
            new("garch", "GARCH order", process.Model.Garch),
        ];
        yield return new FieldSection("", "", fields);
        if (process.Model.IsIntegrated)
        {
            yield return ImpliedBeta();
        }

        string[] equations = GarchEquations.Of(process, Formula.Response.Text);
        yield return new NoteSection("equation", "Equations", equations) { IsCode = true };
    }

    private protected override IEnumerable<Section?> Charts() =>
        [
            new ChartSection("Value at risk and its breaches", BreachChart, Main: true),
            new ChartSection("Volatility", VolatilityChart),
            new ChartSection("News impact", () => NewsImpact().Chart()),
            .. ResidualCharts.Of(this),
        ];

    /// <summary>beta1 of an integrated model, which is one less the other alphas and betas.</summary>
    private TableSection ImpliedBeta()
    {
        string[] others = Estimation.Names[process.Model.FirstAlpha..process.Model.FirstVarianceTerm];
        Coefficient implied = Derive("1-" + string.Join('-', others))[0];
        var beta = new Coefficient("beta1", implied.Estimate, implied.StandardError, null, implied.Caveat);
        return CoefficientTable.Section("derived", "Derived estimates (delta method)", [beta]);
    }

    private Chart VolatilityChart()
    {
        Series deviations = SeriesOf("", (_, _, variance) => Math.Sqrt(variance));
        Layer line = Layer.From(0, LayerKind.Line, "", deviations.Array);
        return new Chart("", "conditional standard deviation", [line]) { Time = deviations.Time };
    }

    private Chart BreachChart()
    {
        double[] response = design!.Design.Response;
        double[] floor = [.. ValueAtRisk(ChartLevel).Select(loss => -loss)];
        int[] breaches = [.. Enumerable.Range(0, response.Length).Where(t => response[t] < floor[t])];
        double expected = ObservationCount * RiskOptions.Tail(ChartLevel);
        string count = Invariant($"breaches: {breaches.Length}, with {expected:0.#} expected");
        Layer[] layers =
        [
            Layer.From(0, LayerKind.Line, "observed", response),
            Layer.From(0, LayerKind.Line, Invariant($"{ChartLevel}% value at risk"), floor),
            new Layer(
                LayerKind.Points,
                count,
                [.. breaches.Select(t => (double)t)],
                Array.ConvertAll(breaches, t => response[t])
            ),
        ];
        return new Chart("", Formula.Response.Text, layers) { Time = design.Design.Time };
    }
}
