using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// A fitted panel regression. Its coefficients are the constant (not under fixed or time effects), the regressors' and
/// any ar1. Forecasts and residuals are of one series, so they need a unit: see <see cref="ForUnit"/>.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<PanelFit>))]
public sealed partial class PanelFit : Fit, IInstrumentedPanel
{
    /// <summary>Null for a loaded model.</summary>
    private readonly PanelEstimate? estimate;
    private readonly PanelStatistics statistics;
    private readonly UnitEquation equation;
    private readonly string[] unitNames;

    /// <summary>The text of each unit of a loaded model, which is far smaller than its state.</summary>
    private readonly JsonSlice[]? savedUnits;

    /// <summary>The place of each unit among the names. A batch asks for every one.</summary>
    private readonly Lazy<Dictionary<string, int>> placeOfUnit;

    /// <summary>
    /// The states that were appended to, by unit. The others are made from the data or the saved text on demand: a fit
    /// of 100,000 units is seldom asked for more than a few.
    /// </summary>
    private Dictionary<int, UnitState> appendedStates = [];

    /// <summary>The place of <see cref="Unit"/> among the names.</summary>
    private int? chosenUnit;

    /// <summary>What was noticed in the rows that were appended last, if any were.</summary>
    private IReadOnlyList<Notice>? appendedNotices;

    private PanelFit(PanelEstimate estimate, CancellationToken cancellation)
        : base(Summarize(estimate), estimate.Estimation, estimate.Model.Covariance, cancellation)
    {
        this.estimate = estimate;
        Formula = estimate.Design.Formula;
        statistics = PanelStatistics.Of(estimate);
        unitNames = estimate.Effects.Units;
        placeOfUnit = new(PlacesOfUnits);
        UnitEffects = new UnitEffects(unitNames, estimate.Effects.Values);
        equation = EquationOf(estimate.Design.Regressors.Length);
    }

    private PanelFit(DocumentNode saved)
        : base(saved)
    {
        DocumentNode state = saved.Child("state");
        savedUnits = state.UnreadChildren("units");
        if (savedUnits.Length == 0)
        {
            throw DocumentNode.Damaged("units");
        }

        // Every unit is read once now, so that a damaged one is refused with the file.
        unitNames = new string[savedUnits.Length];
        var effects = new double[savedUnits.Length];
        for (int place = 0; place < savedUnits.Length; place++)
        {
            var unit = new DocumentNode(savedUnits[place]);
            effects[place] = UnitState.Load(unit).Effect;
            unitNames[place] = unit.Text("name");
        }

        FormulaState first = StateOf(unit: 0).Origin;
        Formula = first.Formula;
        statistics = PanelStatistics.Load(state.Child("statistics"));
        placeOfUnit = new(PlacesOfUnits);
        UnitEffects = new UnitEffects(unitNames, effects);
        equation = EquationOf(first.Regressors().Length);
        chosenUnit = state.Flag("one_unit") ? 0 : null;
    }

    /// <inheritdoc/>
    public override Formula Formula { get; }

    /// <summary>The kind of unit effects.</summary>
    public PanelEffects Effects => statistics.Effects;

    /// <summary>The effect of each unit.</summary>
    public UnitEffects UnitEffects { get; }

    /// <summary>
    /// The variance of the shocks, sigma2: the last regression's sum of squares over its degrees of freedom.
    /// </summary>
    public double InnovationVariance => statistics.Variance;

    /// <summary>The variance of random effects; null for other kinds.</summary>
    public double? EffectVariance => Effects == PanelEffects.Random ? statistics.EffectVariance : null;

    /// <summary>The strength of the instruments for each endogenous regressor; empty where there are none.</summary>
    public IReadOnlyList<FirstStage> FirstStages => statistics.FirstStages;

    /// <summary>The unit that this fit forecasts; null for the whole panel.</summary>
    public string? Unit => chosenUnit is int unit ? unitNames[unit] : null;

    /// <summary>The effects by lag, cumulated and in the long run, for each regressor that acts with a lag.</summary>
    public IReadOnlyList<Multiplier> Multipliers =>
        Inference.Multipliers.Of(this, estimate?.Design.Regressors ?? StateOf(unit: 0).Origin.Regressors());

    /// <inheritdoc/>
    public override Series Residuals => PredictOneStep().Residuals();

    /// <inheritdoc/>
    public override Series FittedValues => PredictOneStep().FittedValues();

    /// <inheritdoc/>
    public override Series StandardizedResiduals => PredictOneStep().StandardizedResiduals();

    TwoStageLeastSquares? IInstrumentedPanel.TwoStage => Estimate.TwoStage;

    bool IInstrumentedPanel.IsExact => Estimate.IsExact;

    internal PanelEstimate Estimate
    {
        get
        {
            RequireData();
            return estimate!;
        }
    }

    internal override IReadOnlyList<Multiplier> LagMultipliers => Multipliers;

    internal override string Family => "panel";

    internal override string? UnitEffectKind => Effects == PanelEffects.Pooled ? null : Effects.ToString();

    internal override IEnumerable<FitTest> DefaultTests
    {
        get
        {
            if (Estimate.IsExact)
            {
                return [];
            }

            if (Estimate.TwoStage is { } stages)
            {
                bool isOveridentified = stages.Instruments.Length > stages.Free.Length;
                return isOveridentified ? [new Wooldridge(), new HansenJ()] : [new Wooldridge()];
            }

            return Effects == PanelEffects.Random ? [new Wooldridge(), new Hausman()] : [new Wooldridge()];
        }
    }

    private protected override IReadOnlyList<Notice> Notices => appendedNotices ?? estimate?.Design.Table.Notices ?? [];

    /// <summary>
    /// The same fit, whose forecasts, residuals and appended rows are those of one unit. Saved, it keeps only that
    /// unit.
    /// </summary>
    /// <exception cref="InputException">No unit of that name has a row in the regression.</exception>
    public PanelFit ForUnit(string unit)
    {
        ArgumentNullException.ThrowIfNull(unit);
        if (!placeOfUnit.Value.TryGetValue(unit, out int place))
        {
            throw Wording.Unknown("fitted unit", unit, unitNames);
        }

        PanelFit copy = Copy<PanelFit>();
        copy.chosenUnit = place;
        return copy;
    }

    /// <inheritdoc/>
    public override PanelFit WithCovariance(Covariance covariance) => (PanelFit)base.WithCovariance(covariance);

    internal static PanelFit Load(DocumentNode saved) => new(saved);

    internal static PanelFit Create(PanelEstimate estimate, CancellationToken cancellation) =>
        new(estimate, cancellation);

    private protected override DocumentNode SaveState()
    {
        IEnumerable<int> units = chosenUnit is int chosen ? [chosen] : Enumerable.Range(0, unitNames.Length);
        return new DocumentNode
        {
            { "statistics", statistics.Save() },
            { "one_unit", chosenUnit is not null },
            { "units", units.Select(unit => StateOf(unit).Save(unitNames[unit])) },
        };
    }

    private Dictionary<string, int> PlacesOfUnits()
    {
        Dictionary<string, int> places = new(unitNames.Length);
        for (int place = 0; place < unitNames.Length; place++)
        {
            places.TryAdd(unitNames[place], place);
        }

        return places;
    }

    private int RequireUnit()
    {
        if (chosenUnit is null)
        {
            Message option = Setting.Unit.Worded("an option");
            throw new InputException(
                "A panel is many series, and forecasts, residuals and new rows are of one. "
                    + Message.Of($"Name the unit: {option} with the panel command, or ForUnit in the library.")
            );
        }

        return chosenUnit.Value;
    }

    /// <summary>Sorts the coefficients into the constant, the slopes and rho.</summary>
    private UnitEquation EquationOf(int regressorCount)
    {
        bool absorbsConstant = Effects == PanelEffects.Fixed || statistics.HasTimeEffects;
        bool hasConstant = !absorbsConstant && Formula.Terms.Constant != false;
        int firstSlope = hasConstant ? 1 : 0;
        int afterSlopes = firstSlope + regressorCount;
        bool hasRho = Coefficients.Count == afterSlopes + 1;
        if (!hasRho && Coefficients.Count != afterSlopes)
        {
            throw DocumentNode.Damaged("coefficients");
        }

        double[] values = Estimation.Values;
        double constant = hasConstant ? values[0] : 0;
        double rho = hasRho ? values[afterSlopes] : 0;
        return new UnitEquation(constant, values[firstSlope..afterSlopes], rho, statistics.ShockVariance(rho));
    }

    private Design DesignOf(int unit)
    {
        Table rows = UnitTables.Find(Estimate.Design.Table, unitNames[unit])!;
        return Design.Build(Formula, rows, Family, PanelModel.Features | DesignFeatures.UnitOfPanel);
    }

    private UnitPredictions PredictOneStep()
    {
        int unit = RequireUnit();
        Design design = DesignOf(unit);
        double[] errors = equation.Errors(design, UnitEffects[unit].Effect);
        if (Estimate.Effects.Periods is { } periodEffects)
        {
            int firstPeriod = design.Time.Start - Estimate.Design.Time.Start;
            Vectors.AddScaled(errors, periodEffects.AsSpan(firstPeriod, errors.Length), factor: -1);
        }

        return new UnitPredictions(design, equation, errors, statistics.Weights);
    }
}
