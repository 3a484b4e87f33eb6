using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// The regression y(i,t) = x(i,t)'b + c(i) + u(i,t) on a panel, in which u is white noise or AR(1). Panels may be
/// unbalanced and have gaps. A formula with instruments is fitted by two-stage least squares, after the effects have
/// been removed from the instruments too.
/// </summary>
/// <example>
/// <code>
/// Table firms = TableFile.Read("firms.csv", new ReadOptions { IdColumn = "firm" });
/// PanelFit fit = new PanelModel("invest ~ value + capital") { Effects = PanelEffects.Random }.Fit(firms);
/// TestResult hausman = fit.Test(new Hausman());
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<PanelModel>))]
public sealed record PanelModel : ParametricModel
{
    internal const DesignFeatures Features = DesignFeatures.Regressors | DesignFeatures.Instruments;

    /// <summary>A model whose formula is set later, or that has no regressors.</summary>
    public PanelModel() { }

    /// <summary>The model of a formula, with fixed effects and white-noise errors.</summary>
    public PanelModel(Formula formula) => Formula = formula;

    /// <summary>The kind of unit effects; fixed by default.</summary>
    public PanelEffects Effects { get; init; }

    /// <summary>
    /// Whether each period has a fixed effect too. These take the place of the constant, and are not listed. They are
    /// not known past the sample, so such a fit has no forecasts.
    /// </summary>
    public bool TimeEffects { get; init; }

    /// <summary>
    /// The column of weights w, for pooled or fixed effects with white-noise errors of variance sigma2 / w. A row whose
    /// weight is zero or missing is left out, and a negative weight is refused. A name that the formula defines may
    /// take the column's place.
    /// </summary>
    public string? Weights { get; init; }

    /// <summary>
    /// The process of the errors, which can only be AR(1). A transform, a rho or an estimator of it implies that.
    /// </summary>
    public ArmaErrors? Errors { get; init; }

    /// <summary>
    /// The transform for AR(1) errors: Cochrane-Orcutt, the default, drops each row with no predecessor, and
    /// Prais-Winsten keeps it.
    /// </summary>
    public RegressionMethod? Method { get; init; }

    /// <summary>A known rho, strictly between -1 and 1.</summary>
    public double? Rho { get; init; }

    /// <summary>How rho is estimated; null takes the within residuals.</summary>
    public PanelRhoEstimator? RhoEstimator { get; init; }

    /// <summary>
    /// The unit that the fit forecasts and has residuals for, as after <see cref="PanelFit.ForUnit"/>. The estimates
    /// always use every unit.
    /// </summary>
    public string? Unit { get; init; }

    internal override string Family => "panel";

    internal bool AbsorbsConstant => Effects == PanelEffects.Fixed || TimeEffects;

    internal bool HasArErrors => Errors?.Count > 0 || NamesTransform || Rho is not null || RhoEstimator is not null;

    /// <summary>Whether the AR(1) transform is the exact one, which drops no row.</summary>
    internal bool UsesPraisWinsten => Method == RegressionMethod.PraisWinsten;

    private bool NamesTransform => Method is RegressionMethod.CochraneOrcutt or RegressionMethod.PraisWinsten;

    /// <inheritdoc/>
    public override PanelFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    private PanelFit FitTo(Table data, CancellationToken cancellation)
    {
        if (data.Units is null)
        {
            throw new InputException(
                Message.Of($"panel needs to know the unit of each row. Name that column with {Setting.IdColumn}.")
            );
        }

        RequireCoherent();
        RequireErrorsSuitInstrumentsAndWeights();
        RequireSharedPeriods(data);
        var design = Design.Build(Formula, data, Family, Features | DesignFeatures.Units, Weights);
        var fit = PanelFit.Create(PanelEstimator.Estimate(this, design, cancellation), cancellation);
        return Unit is null ? fit : fit.ForUnit(Unit);
    }

    /// <summary>Refuses every setting that the estimator would have to ignore.</summary>
    private void RequireCoherent()
    {
        if (!Enum.IsDefined(Effects) || !Enum.IsDefined(RhoEstimator ?? default))
        {
            throw new InputException("The kind of effects or the estimator of rho is not one that exists.");
        }

        if (Errors is ArmaErrors errors && errors != ArmaErrors.Ar1 && (errors.Count > 0 || HasArErrors))
        {
            throw new InputException(
                $"panel takes AR(1) errors or none, not {errors}. "
                    + "Clustered standard errors allow for any serial correlation."
            );
        }

        bool methodSuitsErrors = HasArErrors ? NamesTransform : Method == RegressionMethod.Ols;
        if (Method is RegressionMethod method && !methodSuitsErrors)
        {
            throw new InputException(
                "panel takes the methods cochrane-orcutt and prais-winsten for AR(1) errors, "
                    + $"not {Wording.Kebab(method)}."
            );
        }

        if (AbsorbsConstant && Formula?.Terms is { Constant: true, Items.Length: > 0 })
        {
            string kind = Effects == PanelEffects.Fixed ? "Fixed" : "Time";
            throw new InputException($"{kind} effects take the place of the constant. Leave out '+ 1'.");
        }
    }

    /// <summary>Rows with no times are numbered within each unit, which dates them only if none is absent.</summary>
    private void RequireSharedPeriods(Table data)
    {
        bool isBalanced = data.RowCount == (long)data.Units!.Count * data.Time.Length;
        if (TimeEffects && data.Units.AreUndated && !isBalanced)
        {
            throw new InputException(
                "Time effects need the time of each row, and these units have no times and different numbers of rows. "
                    + Message.Of($"Name the column of times with {Setting.TimeColumn}.")
            );
        }
    }

    private void RequireErrorsSuitInstrumentsAndWeights()
    {
        if (HasArErrors && (Weights is not null || Formula?.Instruments is not null))
        {
            string cause = Weights is null
                ? "The AR(1) transform would make instruments of their own lags, which need not be valid."
                : "AR(1) errors have shocks of one variance, so they take no weights.";
            Message cluster = Setting.Covariance.With(CovarianceKind.Cluster);
            throw new InputException(Message.Of($"{cause} For serially correlated errors, give {cluster} instead."));
        }

        if (Weights is not null && Effects == PanelEffects.Random)
        {
            Message fixedEffects = Setting.Effects.With(PanelEffects.Fixed);
            throw new InputException(
                "Random effects weigh the rows by variances that are the same for all, so they take no weights. "
                    + Message.Of($"Use {fixedEffects} or pooled, or leave out {Setting.Weights}.")
            );
        }
    }
}
