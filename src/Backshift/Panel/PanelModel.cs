using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>How a panel regression treats the constant c(i) of each unit.</summary>
public enum PanelEffects
{
    /// <summary>Each unit has its own, which may be correlated with the regressors. They are swept out, with no dummy columns.</summary>
    Fixed,

    /// <summary>They are random and uncorrelated with the regressors: feasible GLS with Swamy and Arora's variances.</summary>
    Random,

    /// <summary>All units share one.</summary>
    Pooled,
}

/// <summary>How the rho of a panel's AR(1) errors is estimated.</summary>
public enum PanelRhoEstimator
{
    /// <summary>The mean of e(t) e(t - 1) over the mean of e^2, in the within residuals. It is biased downwards in a short panel.</summary>
    Residual,

    /// <summary>One plus twice the slope of the first-difference residuals on their lag, which is consistent however short the panel.</summary>
    Differences,
}

/// <summary>The regression y(i,t) = x(i,t)'b + c(i) + u(i,t) on a panel, in which u is white noise or AR(1). Panels may be unbalanced and have gaps.</summary>
public sealed record PanelModel : ParametricModel
{
    /// <summary>A model whose formula is set later, or that has no regressors.</summary>
    public PanelModel()
    {
    }

    /// <summary>The model of a formula, with fixed effects and white-noise errors.</summary>
    public PanelModel(Formula formula) => Formula = formula;

    /// <summary>The kind of unit effects; fixed by default.</summary>
    public PanelEffects Effects { get; init; }

    /// <summary>The process of the errors, which can only be AR(1). A transform, a rho or an estimator of it implies that.</summary>
    public ArmaErrors? Errors { get; init; }

    /// <summary>The transform for AR(1) errors: Cochrane-Orcutt, the default, drops each row with no predecessor, and Prais-Winsten keeps it.</summary>
    public RegressionMethod? Method { get; init; }

    /// <summary>A known rho, strictly between -1 and 1.</summary>
    public double? Rho { get; init; }

    /// <summary>How rho is estimated; null takes the within residuals.</summary>
    public PanelRhoEstimator? RhoEstimator { get; init; }

    /// <summary>The unit that the fit forecasts and has residuals for, as after <see cref="PanelFit.ForUnit"/>. The estimates always use every unit.</summary>
    public string? Unit { get; init; }

    internal override string Family => "panel";

    internal bool HasAr => Errors?.Count > 0 || Method is RegressionMethod.CochraneOrcutt or RegressionMethod.PraisWinsten || Rho is not null || RhoEstimator is not null;

    /// <inheritdoc/>
    public override PanelFit Fit(Table data, CancellationToken cancellation = default)
    {
        string? refusal = data.Units is null ? "panel needs to know the unit of each row. Name that column with --id."
            : !Enum.IsDefined(Effects) || !Enum.IsDefined(RhoEstimator ?? default) ? "The kind of effects or the estimator of rho is not one that exists."
            : Errors is { } errors && errors != new ArmaErrors(1) && (errors.Count > 0 || HasAr) ? $"panel takes AR(1) errors or none, not {errors}. Clustered standard errors allow for any serial correlation."
            : Method is not (null or RegressionMethod.CochraneOrcutt or RegressionMethod.PraisWinsten) && (HasAr || Method != RegressionMethod.Ols) ? $"panel takes the methods cochrane-orcutt and prais-winsten for AR(1) errors, not {Wording.Kebab(Method.Value)}."
            : Effects == PanelEffects.Fixed && Formula?.Terms.Constant == true && Formula.Terms.Items.Length > 0 ? "Fixed effects take the place of the constant. Leave out '+ 1'."
            : null;
        PanelFit fit = refusal is null
            ? PanelFit.Create(new PanelEstimate(this, Design.Build(Formula, data, Family, DesignFeatures.Regressors | DesignFeatures.Units), cancellation), cancellation)
            : throw new InputException(refusal);
        return Unit is null ? fit : fit.ForUnit(Unit);
    }
}
