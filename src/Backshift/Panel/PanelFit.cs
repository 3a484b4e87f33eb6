using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// A fitted panel regression. Its coefficients are the constant (not under fixed effects), the regressors' and any ar1.
/// Forecasts and residuals are of one series, so they need a unit: see <see cref="ForUnit"/>.
/// </summary>
public sealed class PanelFit : Fit
{
    private readonly PanelEstimate? estimate;
    private readonly PanelStatistics statistics;
    private readonly UnitEquation equation;
    private readonly string[] names;

    /// <summary>The states that were loaded or appended to. The others are made from the data on demand: a fit of 100,000 units is seldom asked for more than a few.</summary>
    private UnitState?[]? moved;
    private int? focus;
    private IReadOnlyList<Notice>? appendedNotices;

    private PanelFit(FitSummary summary, PanelEstimate estimate, CancellationToken cancellation)
        : base(summary, estimate.Estimation, estimate.Model.Covariance, cancellation)
    {
        (this.estimate, Formula, statistics) = (estimate, estimate.Design.Formula, PanelStatistics.Of(estimate));
        names = estimate.UnitNames;
        (equation, UnitEffects) = (Equation(estimate.Design.Regressors.Length), new UnitEffects(names, estimate.Effects));
    }

    private PanelFit(Saved saved)
        : base(saved)
    {
        Saved state = saved.Child("state");
        Saved[] units = state.Children("units") is [_, ..] some ? some : throw Saved.Damaged("units");
        UnitState[] loaded = Array.ConvertAll(units, UnitState.Load);
        (statistics, names, moved, Formula) = (PanelStatistics.Load(state.Child("statistics")), Array.ConvertAll(units, unit => unit.Text("name")), loaded, loaded[0].Continuation.Formula);
        (equation, UnitEffects) = (Equation(loaded[0].Continuation.Regressors().Length), new UnitEffects(names, Array.ConvertAll(loaded, unit => unit.Effect)));
        focus = state.Flag("one_unit") ? 0 : null;
    }

    /// <inheritdoc/>
    public override Formula Formula { get; }

    /// <summary>The kind of unit effects.</summary>
    public PanelEffects Effects => statistics.Effects;

    /// <summary>The effect of each unit.</summary>
    public UnitEffects UnitEffects { get; }

    /// <summary>The variance of the shocks, sigma2: the last regression's sum of squares over its degrees of freedom.</summary>
    public double InnovationVariance => statistics.Variance;

    /// <summary>The variance of random effects; null for other kinds.</summary>
    public double? EffectVariance => Effects == PanelEffects.Random ? statistics.Values["effect_variance"] : null;

    /// <summary>The unit that this fit forecasts; null for the whole panel.</summary>
    public string? Unit => focus is { } unit ? names[unit] : null;

    /// <summary>The effects by lag, cumulated and in the long run, for each regressor that acts with a lag.</summary>
    public IReadOnlyList<Multiplier> Multipliers => Inference.Multipliers.Of(this, estimate?.Design.Regressors ?? StateOf(0).Continuation.Regressors());

    /// <inheritdoc/>
    public override Series Residuals => OneStep("residual", (_, error, _) => error);

    /// <inheritdoc/>
    public override Series FittedValues => OneStep("fitted", (response, error, _) => response - error);

    /// <inheritdoc/>
    public override Series StandardizedResiduals => OneStep("standardized", (_, error, variance) => variance > 0 ? error / Math.Sqrt(variance) : 0);

    internal PanelEstimate Estimate
    {
        get
        {
            RequireData();
            return estimate!;
        }
    }

    internal override string Family => "panel";

    internal override Continuation? Origin => focus is { } unit ? StateOf(unit).Continuation : null;

    internal override double? ComparableRSquared => statistics.Values["r2"];

    internal override IEnumerable<FitTest> DefaultTests => Estimate.IsExact ? [] : Effects == PanelEffects.Random ? [new Wooldridge(), new Hausman()] : [new Wooldridge()];

    private protected override IReadOnlyList<Notice> Notices => appendedNotices ?? estimate?.Design.Table.Notices ?? [];

    private protected override IEnumerable<string> Contradictions => focus is null ? ContradictedUnits() : base.Contradictions;

    private int Focus => focus ?? throw new InputException("A panel is many series, and forecasts, residuals and new rows are of one. Name the unit: --unit with the panel command, or ForUnit in the library.");

    /// <summary>The same fit, whose forecasts, residuals and appended rows are those of one unit. Saved, it keeps only that unit.</summary>
    /// <exception cref="InputException">No unit of that name has a row in the regression.</exception>
    public PanelFit ForUnit(string unit)
    {
        PanelFit copy = Copy<PanelFit>();
        copy.focus = Array.IndexOf(names, unit) is >= 0 and var index ? index : throw Wording.Unknown("fitted unit", unit, names);
        return copy;
    }

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        int unit = Focus;
        options = options?.ParameterUncertainty == true
            ? throw new InputException("--parameter-uncertainty does not apply to a panel, whose limits always include the uncertainty of the unit's effect and never that of the shared coefficients.")
            : options ?? new ForecastOptions();
        if (options.Future is { Units: not null } future)
        {
            options = options with { Future = RowsOf(future, names[unit]) ?? throw new InputException($"The future values have no rows for the unit {Wording.Quote(names[unit])}.") };
        }

        return StateOf(unit).Forecast(this, equation, horizon, options, moved?[unit] is not null ? null : () => DesignOf(unit).History);
    }

    /// <summary>
    /// The same fit after later rows, with no refit: the coefficients and the effects stand. A panel's rows go to their units, and units that the fit
    /// does not know are passed over; the rows of one series go to <see cref="Unit"/>.
    /// </summary>
    /// <exception cref="InputException">A column is absent, the rows lie on another calendar, or they are of one series and no unit is named.</exception>
    public override PanelFit Append(Table later)
    {
        UnitState?[] next = [.. moved ?? new UnitState?[names.Length]];
        List<Notice> notices = later.Units is null ? [] : [.. later.Notices];
        foreach (int unit in later.Units is null ? [Focus] : Enumerable.Range(0, names.Length))
        {
            if ((later.Units is null ? later : RowsOf(later, names[unit])) is { } rows)
            {
                next[unit] = StateOf(unit).Append(rows, equation);
                IReadOnlyList<Notice> own = next[unit]!.Continuation.Notices;
                notices.AddRange([.. own.Where(notice => !notices.Exists(known => known.Kind == notice.Kind))]);
            }
        }

        PanelFit copy = Copy<PanelFit>();
        copy.moved = next;
        copy.appendedNotices = notices;
        return copy;
    }

    /// <inheritdoc/>
    public override PanelFit WithCovariance(Covariance covariance) => (PanelFit)base.WithCovariance(covariance);

    internal static PanelFit Load(Saved saved) => new(saved);

    internal static PanelFit Create(PanelEstimate estimate, CancellationToken cancellation)
    {
        PanelModel model = estimate.Model;
        PanelRows rows = estimate.Final;
        string name = (model.Effects == PanelEffects.Pooled ? "Pooled regression" : $"{model.Effects} effects") + (model.HasAr ? " with AR(1) errors" : "");
        EstimationMethod method = model.Effects == PanelEffects.Random ? EstimationMethod.Fgls : EstimationMethod.Ols;
        if (model.HasAr)
        {
            bool keepsFirstRows = model.Method == Regression.RegressionMethod.PraisWinsten;
            method = keepsFirstRows ? EstimationMethod.PraisWinsten : EstimationMethod.CochraneOrcutt;
        }

        string Sample()
        {
            int[] lengths = Array.ConvertAll(rows.Units, unit => unit.End.Value - unit.Start.Value);
            int first = rows.Index.Periods.Min();
            string each = (lengths.Min() < lengths.Max() ? Wording.Integer(lengths.Min()) + " to " : "") + Wording.Count(lengths.Max(), "row");
            return $"{estimate.Design.Time.Slice(first, rows.Index.Periods.Max() + 1 - first)}; {Wording.Count(lengths.Length, "unit")} of {each}";
        }

        return new PanelFit(new FitSummary(name, method, rows.Count, Converged: true, Sample)
        {
            LogLikelihood = estimate.Estimation.Likelihood?.Value(estimate.Estimation.Values),
            ParameterCount = 1 + Enumerable.Range(0, estimate.Estimation.Names.Length).Count(i => !estimate.Estimation.IsFixed(i)),
            Warnings = [.. estimate.Warnings()],
        }, estimate, cancellation);
    }

    internal override Message Advise(IReadOnlyList<Finding> findings) => Message.Join(" ", findings.Select(Remedy));

    private Message Remedy(Finding finding)
    {
        if (finding == Finding.CorrelatedEffects)
        {
            return Message.Of($"Random effects are inconsistent here: use {Setting.Effects.With(PanelEffects.Fixed)}.");
        }

        if (Covariance.Kind is CovarianceKind.Cluster or CovarianceKind.DriscollKraay or CovarianceKind.Hac)
        {
            return "These standard errors allow for serial correlation.";
        }

        Message cluster = Setting.Covariance.With(CovarianceKind.Cluster);
        if (Estimate.Rho is null)
        {
            Message ar1 = Setting.Errors.Worded("AR(1) as the model's Errors", "ar1");
            return Message.Of($"These standard errors are then wrong: use {cluster}, or model the errors with {ar1}.");
        }

        return Message.Of($"The transform has left some serial correlation: add {cluster}, or try another {Setting.Rho}.");
    }

    private protected override IEnumerable<Field> Statistics() => [.. statistics.Fields(), .. focus is { } unit ? (Field[])[new("unit", "unit shown", names[unit]), new("effect", "its effect", UnitEffects[unit].Effect)] : []];

    private protected override IEnumerable<Section?> Details() => [statistics.Notes.Count == 0 ? null : new NoteSection("notes", "", statistics.Notes), Inference.Multipliers.Section(Multipliers)];

    private protected override IEnumerable<Section?> Charts() => focus is not null ? [ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)] :
    [
        new ChartSection("Residuals of all units", () => new Chart("", "residual",
            [new Layer(LayerKind.Points, "", Array.ConvertAll(Estimate.Final.Index.Periods, period => (double)period), Estimate.Linear.Residuals)])
        { Time = Estimate.Design.Time }, Main: true),
        Effects == PanelEffects.Pooled ? null : new ChartSection("Unit effects", () => new Chart("rank of the unit", "effect", [Layer.From(1, LayerKind.Points, "", [.. Estimate.Effects.Order()])])),
    ];

    private protected override Saved SaveState() => new()
    {
        { "statistics", statistics.Save() },
        { "one_unit", focus is not null },
        { "units", (focus is { } one ? [one] : Enumerable.Range(0, names.Length)).Select(unit => StateOf(unit).Save(names[unit])) },
    };

    /// <summary>A panel's units are sorted by name.</summary>
    private static Table? RowsOf(Table panel, string name) => Array.BinarySearch(panel.Units!.Names, name, StringComparer.Ordinal) is >= 0 and var unit ? UnitState.Rows(panel, unit) : null;

    /// <summary>The contradictions of the first unit that has any, and how many other units have some.</summary>
    private IEnumerable<string> ContradictedUnits()
    {
        int[] units = [.. Enumerable.Range(0, names.Length).Where(unit => moved?[unit]?.Continuation.Contradictions.Count > 0)];
        if (units.Length == 0)
        {
            return [];
        }

        string others = units.Length > 1 ? $" The rows of {Wording.Count(units.Length - 1, "other unit")} differ too." : "";
        return moved![units[0]]!.Continuation.Contradictions.Select(text => $"Unit {Wording.Quote(names[units[0]])}: {text}{others}");
    }

    private UnitEquation Equation(int regressors)
    {
        int first = Effects != PanelEffects.Fixed && Formula.Terms.Constant != false ? 1 : 0, end = first + regressors;
        double[] values = Estimation.Values;
        double rho = Coefficients.Count > end ? values[end] : 0;
        return Coefficients.Count - end is 0 or 1
            ? new(first == 1 ? values[0] : 0, values[first..end], rho, statistics.ShockVariance(rho))
            : throw Saved.Damaged("coefficients");
    }

    private UnitState StateOf(int unit)
    {
        if (moved?[unit] is { } state)
        {
            return state;
        }

        Design design = DesignOf(unit);
        return new(new Continuation(design), Estimate.Effects[unit], Estimate.EffectVariances[unit], equation.Errors(design, Estimate.Effects[unit])[^1]);
    }

    private Design DesignOf(int unit) => Design.Build(Formula, RowsOf(Estimate.Design.Table, names[unit])!, Family, DesignFeatures.Regressors);

    /// <summary>A function of each row's response, its one-step error given the unit's earlier rows, and that error's variance.</summary>
    private Series OneStep(string name, Func<double, double, double, double> pick)
    {
        Design design = DesignOf(Focus);
        double[] errors = equation.Errors(design, UnitEffects[Focus].Effect), values = Vectors.Filled(errors.Length, double.NaN);
        int last = -1;
        foreach (int t in RowIndex.Observed(errors).Periods)
        {
            double carried = last < 0 ? 0 : Math.Pow(equation.Rho, t - last);
            values[t] = pick(design.Response[t], errors[t] - (carried * errors[Math.Max(0, last)]), equation.Variance * (1 - (carried * carried)) / (1 - (equation.Rho * equation.Rho)));
            last = t;
        }

        return new Series(name, design.Time, values);
    }
}
