using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>Estimates a panel model: rho and its transform, then the sweep or the quasi-demeaning, then least squares.</summary>
internal sealed class PanelEstimate
{
    private readonly PanelRows levels;

    public PanelEstimate(PanelModel model, Design design, CancellationToken cancellation)
    {
        (Model, Design) = (model, design);
        PanelRows rows = PanelRows.Of(design, design.HasConstant && model.Effects != PanelEffects.Fixed);
        int k = rows.ColumnNames.Length;
        double[] held = model.FixedValues(model.HasAr ? [.. rows.ColumnNames, "ar1"] : rows.ColumnNames);

        // Tests fit random effects too, and those need the constant that fixed effects take the place of.
        levels = rows.Holding(held[..k]);
        levels = model.Effects == PanelEffects.Fixed ? levels with { HasConstant = true } : levels;
        if (model.HasAr)
        {
            Rho = (model.Rho, held[k], model.RhoEstimator) switch
            {
                (null, double.NaN, var estimator) => PanelRho.Estimate(levels, estimator ?? PanelRhoEstimator.Residual, cancellation),
                (null, var value, null) => PanelRho.Known(value),
                ({ } value, double.NaN, null) => PanelRho.Known(value),
                _ => throw new InputException("Give only one of a known rho, a fixed ar1 and an estimator of rho."),
            };
            rows = model.Method == RegressionMethod.PraisWinsten ? rows.PraisWinsten(Rho.Value) : rows.CochraneOrcutt(Rho.Value);
            if (rows.Count == 0)
            {
                throw new InputException("No row directly follows another of its unit, so the Cochrane-Orcutt transform leaves none. Use --method prais-winsten.");
            }
        }

        cancellation.ThrowIfCancellationRequested();
        Components = model.Effects == PanelEffects.Random ? VarianceComponents.Of(rows.Holding(held[..k]), cancellation) : null;
        bool swept = model.Effects == PanelEffects.Fixed;
        Final = swept ? Sweep(rows) : Components is null ? rows : rows.QuasiDemeaned(Components.Thetas);
        SingleRowUnits = rows.Units.Length - Final.Units.Length;
        UnitNames = Array.ConvertAll(rows.Units, unit => design.Table.Units!.Names[rows.Index.Units![unit.Start]]);
        cancellation.ThrowIfCancellationRequested();
        Linear = new LinearFit(Final.ColumnNames, Final.Columns, Final.Response, Final.Index, held[..k], swept ? Final.Units.Length : 0, swept ? " with the fixed effects, as any term that does not vary within units is" : "", cancellation);
        IsExact = Vectors.Largest(Linear.Residuals) <= 1e-13 * Vectors.Largest(rows.Response);
        Estimation = ToEstimation();

        // A random effect is predicted by its unit's mean error, shrunk by the share of that mean's variance that the effect accounts for.
        double[] sizes = rows.Sizes(), shares = [.. sizes.Select((_, unit) => swept ? 1 : Components is null ? 0 : 1 - Math.Pow(1 - Components.Thetas[unit], 2))];
        Effects = [.. rows.Means(LinearFit.Errors(rows.Columns, rows.Response, Linear.Coefficients)).Select((mean, unit) => (mean * shares[unit]) + 0.0)];
        EffectVariances = [.. sizes.Select((size, unit) => shares[unit] * (Components?.Error ?? Linear.Variance) / size)];
    }

    public PanelModel Model { get; }

    public Design Design { get; }

    public PanelRho? Rho { get; }

    public VarianceComponents? Components { get; }

    /// <summary>The rows of the last regression.</summary>
    public PanelRows Final { get; }

    /// <summary>The number of units that fixed effects drop from the last regression because they have one row.</summary>
    public int SingleRowUnits { get; }

    /// <summary>The units that have an effect. One row is enough for that, once the others have given the slopes.</summary>
    public string[] UnitNames { get; }

    public LinearFit Linear { get; }

    public Estimation Estimation { get; }

    /// <summary>Whether the residuals are only rounding.</summary>
    public bool IsExact { get; }

    /// <summary>For each of <see cref="UnitNames"/>, its effect beside any constant, and the variance of that estimate given the coefficients.</summary>
    public double[] Effects { get; }

    /// <inheritdoc cref="Effects"/>
    public double[] EffectVariances { get; }

    /// <summary>The rows on which the errors are white noise if the model is right, less any held terms. With AR(1) errors they have had the Cochrane-Orcutt transform.</summary>
    public PanelRows Whitened() => Rho is null ? levels : levels.CochraneOrcutt(Rho.Value);

    public IEnumerable<Warning> Warnings()
    {
        if (IsExact)
        {
            yield return new(WarningCode.ExactFit, "The model fits the response exactly, so the standard errors are only rounding.");
        }

        if (Components is { Effect: 0 })
        {
            yield return new(WarningCode.Boundary, "The estimated variance of the unit effects is not positive. It is set to zero, which gives the pooled estimates.");
        }

        if (Array.Find(Design.Regressors, column => column.IsLaggedResponse) is { } lagged && (Model.Effects != PanelEffects.Pooled || Rho is not null))
        {
            yield return new(WarningCode.Biased, $"The lagged response {Wording.Quote(lagged.Name)} is correlated with the {(Model.Effects == PanelEffects.Pooled ? "errors" : "unit effects")}, so the estimates are "
                + (Model.Effects == PanelEffects.Fixed && Rho is null ? "biased by a term of the order of 1 / T, however many units there are." : "inconsistent."));
        }

        if (levels.Count - levels.Units.Length - levels.Adjacent(levels.Ones).Pairs is > 0 and var gaps)
        {
            string rule = Rho is null ? "" : Model.Method == RegressionMethod.PraisWinsten ? " The row after a gap is transformed by the power of rho that spans it." : " The row after a gap is dropped.";
            yield return new(WarningCode.MissingValues, $"The units' rows have {Wording.Count(gaps, "gap")}. Lags, rho and tests go by the time index, so rows on either side of one are not neighbours.{rule}");
        }

        foreach (Warning warning in Rho?.Warnings ?? [])
        {
            yield return warning;
        }
    }

    private static PanelRows Sweep(PanelRows rows)
    {
        PanelRows informative = rows.WithoutSingleRowUnits();
        if (informative.Count == 0)
        {
            throw new InputException(
                "Fixed effects need a unit with at least 2 observations, and every unit has one. Use --effects pooled.");
        }

        return informative.Within();
    }

    private Estimation ToEstimation()
    {
        // White's estimator is inconsistent after the sweep unless T grows (Stock and Watson 2008), and leverages mean what they should only in a pooled regression.
        CovarianceKind[] offered =
        [
            .. Model.Effects == PanelEffects.Pooled ? LinearFit.Kinds
                : Model.Effects == PanelEffects.Random ? [CovarianceKind.Classical, CovarianceKind.HC0, CovarianceKind.HC1, CovarianceKind.Hac]
                : [CovarianceKind.Classical, CovarianceKind.Hac],
            CovarianceKind.Cluster, CovarianceKind.DriscollKraay,
        ];
        if (Rho is not null)
        {
            return Linear.ToEstimation(offered, [("ar1", Rho.Value, Rho.Variance)]) with
            {
                Caveats = [.. new string?[Linear.Names.Length], Rho.Caveat],
                OwnDegreesOfFreedom = new() { [Linear.Names.Length] = Rho.DegreesOfFreedom ?? Linear.DegreesOfFreedom },
            };
        }

        if (Model.Effects == PanelEffects.Random || IsExact)
        {
            return Linear.ToEstimation(offered, []);
        }

        if (Model.Effects == PanelEffects.Pooled)
        {
            return Linear.ToEstimation(offered);
        }

        var likelihood = new WithinLikelihood(Linear, Final);
        double variance = Linear.SumOfSquares / likelihood.Dimensions;
        return Linear.ToEstimation(offered, [("", variance, 2 * variance * variance / likelihood.Dimensions)]) with { Names = Linear.Names, Likelihood = likelihood };
    }
}
