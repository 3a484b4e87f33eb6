using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// Estimates a panel model in stages. For AR(1) errors, rho and its transform come first. The unit effects are then
/// removed: fixed ones by taking each unit's mean from its rows, random ones by taking a share of it. Least squares
/// on what is left gives the coefficients.
/// </summary>
internal static class PanelEstimator
{
    private const string RhoName = "ar1";

    public static PanelEstimate Estimate(PanelModel model, Design design, CancellationToken cancellation)
    {
        bool hasFixedEffects = model.Effects == PanelEffects.Fixed;
        var original = PanelRows.Of(design, hasConstant: design.HasConstant && !hasFixedEffects);
        string[] names = original.ColumnNames;
        double[] fixedValues = model.FixedValues(model.HasArErrors ? [.. names, RhoName] : names);
        double[] fixedSlopes = fixedValues[..names.Length];

        PanelRows free = original.WithoutHeldTerms(fixedSlopes);
        PanelRows levels = free with { HasConstant = free.HasConstant || hasFixedEffects };
        PanelRho? rho = model.HasArErrors ? FindRho(model, levels, fixedRho: fixedValues[^1], cancellation) : null;
        PanelRows whitened = rho is null ? original : Whiten(original, model, rho.Value);

        cancellation.ThrowIfCancellationRequested();
        VarianceComponents? components =
            model.Effects == PanelEffects.Random
                ? VarianceComponents.Of(whitened.WithoutHeldTerms(fixedSlopes), cancellation)
                : null;
        PanelRows rows = RemoveEffects(whitened, model.Effects, components);
        LinearFit regression = Regress(rows, fixedSlopes, hasFixedEffects, cancellation);
        bool isExact = LeavesOnlyRounding(regression, whitened, design);
        Estimation estimation = rho is null
            ? WhiteNoiseEstimation(regression, rows, model.Effects, isExact)
            : EstimationWithRho(regression, model.Effects, rho);
        return new PanelEstimate
        {
            Model = model,
            Design = design,
            Levels = levels,
            Rho = rho,
            Components = components,
            Rows = rows,
            Regression = regression,
            IsExact = isExact,
            Estimation = estimation with { Clustering = new Clustering(design.Table, FirstRow: 0) },
            Effects = EstimateEffects(design, whitened, regression, model.Effects, components),
        };
    }

    private static PanelRho FindRho(PanelModel model, PanelRows levels, double fixedRho, CancellationToken cancellation)
    {
        double? known = double.IsNaN(fixedRho) ? null : fixedRho;
        PanelRhoEstimator estimator = model.RhoEstimator ?? PanelRhoEstimator.Residual;
        return (model.Rho, known, model.RhoEstimator) switch
        {
            (null, null, _) => PanelRho.Estimate(levels, estimator, cancellation),
            (double rho, null, null) => PanelRho.Known(rho),
            (null, double rho, null) => PanelRho.Known(rho),
            _ => throw new InputException("Give only one of a known rho, a fixed ar1 and an estimator of rho."),
        };
    }

    private static PanelRows Whiten(PanelRows rows, PanelModel model, double rho)
    {
        PanelRows whitened = model.UsesPraisWinsten ? rows.PraisWinsten(rho) : rows.CochraneOrcutt(rho);
        if (whitened.Count == 0)
        {
            throw new InputException(
                "No row directly follows another of its unit, so the Cochrane-Orcutt transform leaves none. "
                    + Message.Of($"Use {Setting.Method.With(RegressionMethod.PraisWinsten)}.")
            );
        }

        return whitened;
    }

    private static PanelRows RemoveEffects(PanelRows rows, PanelEffects effects, VarianceComponents? components) =>
        effects switch
        {
            PanelEffects.Fixed => RemoveFixedEffects(rows),
            PanelEffects.Random => rows.QuasiDemeaned(components!.Thetas),
            _ => rows,
        };

    private static PanelRows RemoveFixedEffects(PanelRows rows)
    {
        PanelRows informative = rows.WithoutSingleRowUnits();
        if (informative.Count == 0)
        {
            throw new InputException(
                "Fixed effects need a unit with at least 2 observations, and every unit has one. "
                    + Message.Of($"Use {Setting.Effects.With(PanelEffects.Pooled)}.")
            );
        }

        return informative.Within();
    }

    private static LinearFit Regress(
        PanelRows rows,
        double[] fixedSlopes,
        bool hasFixedEffects,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        return new LinearFit(
            rows.ColumnNames,
            rows.Columns,
            rows.Response,
            rows.Index,
            fixedSlopes,
            absorbed: hasFixedEffects ? rows.Units.Length : 0,
            context: hasFixedEffects ? " with the fixed effects, as any term that does not vary within units is" : "",
            cancellation
        );
    }

    /// <summary>Whether the residuals are the rounding of the response, or of the data behind it.</summary>
    private static bool LeavesOnlyRounding(LinearFit regression, PanelRows rows, Design design) =>
        PanelRows.IsRounding(regression.Residuals, rows.Response)
        || ResponseRounding.Explains(design, errorSize: Math.Sqrt(regression.SumOfSquares / regression.Rows.Count));

    /// <summary>Each unit's mean error, times the share of it that is put down to the unit's effect.</summary>
    private static EffectEstimates EstimateEffects(
        Design design,
        PanelRows rows,
        LinearFit regression,
        PanelEffects effects,
        VarianceComponents? components
    )
    {
        double[] meanErrors = rows.Means(rows.ResidualsAt(regression.Coefficients));
        double[] sizes = rows.Sizes();
        double errorVariance = components?.ErrorVariance ?? regression.Variance;
        var names = new string[sizes.Length];
        var values = new double[sizes.Length];
        var variances = new double[sizes.Length];
        for (int unit = 0; unit < sizes.Length; unit++)
        {
            double share = effects switch
            {
                PanelEffects.Fixed => 1,
                PanelEffects.Random => components!.EffectShare(unit),
                _ => 0,
            };
            names[unit] = design.Table.Units!.Names[rows.Index.Units![rows.Units[unit].Start]];

            // Adding zero turns a negative zero, which would be printed with its sign, into zero.
            values[unit] = (meanErrors[unit] * share) + 0.0;
            variances[unit] = share * errorVariance / sizes[unit];
        }

        return new EffectEstimates(names, values, variances);
    }

    private static Estimation EstimationWithRho(LinearFit regression, PanelEffects effects, PanelRho rho)
    {
        int place = regression.Names.Length;
        var parameter = new SeparateParameter(RhoName, rho.Value, rho.Variance);
        return regression.ToEstimation(OfferedCovariances(effects), parameter) with
        {
            Caveats = [.. new string?[place], rho.Caveat],
            OwnDegreesOfFreedom = new() { [place] = rho.DegreesOfFreedom ?? regression.DegreesOfFreedom },
        };
    }

    /// <summary>Least squares maximises a likelihood unless the effects are random or the fit is exact.</summary>
    private static Estimation WhiteNoiseEstimation(
        LinearFit regression,
        PanelRows rows,
        PanelEffects effects,
        bool isExact
    )
    {
        CovarianceKind[] offered = OfferedCovariances(effects);
        if (effects == PanelEffects.Random || isExact)
        {
            return regression.ToEstimation(offered);
        }

        if (effects == PanelEffects.Pooled)
        {
            return regression.ToLikelihoodEstimation(offered);
        }

        return regression.ToEstimation(offered, regression.ErrorVariance(rows.WithinDimensions)) with
        {
            Names = regression.Names,
            Likelihood = new WithinLikelihood(regression.Likelihood, rows),
        };
    }

    /// <summary>
    /// White's estimator is inconsistent under fixed effects unless T grows (Stock and Watson 2008), and leverages mean
    /// what they should only in a pooled regression.
    /// </summary>
    private static CovarianceKind[] OfferedCovariances(PanelEffects effects)
    {
        CovarianceKind[] ofOneSeries = effects switch
        {
            PanelEffects.Fixed => [CovarianceKind.Classical, CovarianceKind.Hac],
            PanelEffects.Random =>
            [
                CovarianceKind.Classical,
                CovarianceKind.HC0,
                CovarianceKind.HC1,
                CovarianceKind.Hac,
            ],
            _ => LinearFit.CovarianceKinds,
        };
        return [.. ofOneSeries, CovarianceKind.Cluster, CovarianceKind.DriscollKraay];
    }
}
