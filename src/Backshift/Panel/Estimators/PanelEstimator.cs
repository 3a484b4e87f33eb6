using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// Estimates a panel model in stages. Weights come first or, for AR(1) errors, rho and its transform. The unit effects
/// are then removed: fixed ones by taking each unit's mean from its rows, random ones by taking a share of it. Any
/// period effects follow. Least squares on what is left, in two stages with instruments, gives the coefficients.
/// </summary>
internal static class PanelEstimator
{
    public static PanelEstimate Estimate(PanelModel model, Design design, CancellationToken cancellation)
    {
        ObservationWeights? weights = model.Weights is null ? null : new(design, model.Weights);
        PanelRows original = RowsOf(model, weights?.Sample ?? design);
        string[] names = original.ColumnNames;
        double[] fixedValues = model.FixedValues(model.HasArErrors ? [.. names, PanelInference.RhoName] : names);
        double[] fixedSlopes = fixedValues[..names.Length];
        int[] absorbedCells = AbsorbedCells.Find(model, design, original, fixedSlopes, cancellation);
        foreach (int cell in absorbedCells)
        {
            fixedSlopes[cell] = 0;
        }

        PanelRows levels = LevelsOf(model, original, fixedSlopes);
        PanelRho? rho = model.HasArErrors ? FindRho(model, levels, fixedRho: fixedValues[^1], cancellation) : null;
        PanelRows weighted = weights is null ? original : original.Weighted(weights);
        PanelRows whitened = rho is null ? weighted : Whiten(original, model, rho.Value);

        cancellation.ThrowIfCancellationRequested();
        VarianceComponents? components =
            model.Effects == PanelEffects.Random
                ? VarianceComponents.Of(whitened.WithoutHeldTerms(fixedSlopes), cancellation)
                : null;
        PanelRows rows = RemoveEffects(whitened, model.Effects, components, cancellation);
        Clustering clustering = ClusteringOf(model, design, rows);
        TwoStageLeastSquares? twoStage = rows.HasInstruments
            ? new(Instrumented(model, rows, clustering), fixedSlopes, cancellation)
            : null;
        LinearFit regression = twoStage?.SecondStage ?? Regress(model, rows, fixedSlopes, clustering, cancellation);

        double[] plainResiduals = weights is null ? regression.Residuals : Unweighted(regression.Residuals, rows);
        bool isExact = LeavesOnlyRounding(regression, plainResiduals, whitened, design);
        var inference = new PanelInference(model, rows, regression);
        Estimation estimation = rho is null ? inference.WithWhiteNoise(isExact) : inference.WithRho(rho);
        var effects = new EffectEstimator(model, design, whitened, regression, components);
        return new PanelEstimate
        {
            Model = model,
            Design = design,
            Levels = twoStage is null ? levels : StructuralErrors(model, original, regression.Coefficients),
            Rho = rho,
            Components = components,
            Rows = rows,
            Regression = regression,
            TwoStage = twoStage,
            FirstStages = twoStage is null ? [] : InstrumentStrength.Measure(twoStage, cancellation),
            AbsorbedCellCount = absorbedCells.Length,
            Weights = weights,
            ForecastWeights = weights?.ForForecasts(regression.Residuals, plainResiduals),
            IsExact = isExact,
            Estimation = estimation with { Clustering = clustering },
            Effects = effects.Estimate(original, rho, cancellation),
        };
    }

    private static PanelRows RowsOf(PanelModel model, Design design)
    {
        var rows = PanelRows.Of(design, hasConstant: design.HasConstant && !model.AbsorbsConstant);
        return model.TimeEffects ? rows with { Dummies = PeriodDummies.Plain(rows.Count) } : rows;
    }

    /// <inheritdoc cref="PanelEstimate.Levels"/>
    private static PanelRows LevelsOf(PanelModel model, PanelRows original, double[] held)
    {
        PanelRows free = original.WithoutHeldTerms(held);
        bool gainsConstant = model is { Effects: PanelEffects.Fixed, TimeEffects: false };
        return free with { HasConstant = free.HasConstant || gainsConstant };
    }

    /// <summary>The rows with every slope held at its estimate, since least squares would find other ones.</summary>
    private static PanelRows StructuralErrors(PanelModel model, PanelRows original, double[] coefficients)
    {
        double[] slopes =
        [
            .. Vectors.Filled(original.FirstRegressor, double.NaN),
            .. coefficients[original.FirstRegressor..],
        ];
        return LevelsOf(model, original, slopes) with
        {
            HasInstruments = false,
            InstrumentNames = [],
            Instruments = [],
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

    private static PanelRows RemoveEffects(
        PanelRows rows,
        PanelEffects effects,
        VarianceComponents? components,
        CancellationToken cancellation
    ) =>
        effects switch
        {
            PanelEffects.Fixed => RemoveFixedEffects(rows, cancellation),
            PanelEffects.Random => rows.QuasiDemeaned(components!.Thetas, cancellation),
            _ => rows.Pooled(cancellation),
        };

    private static PanelRows RemoveFixedEffects(PanelRows rows, CancellationToken cancellation)
    {
        PanelRows informative = rows.WithoutSingleRowUnits();
        if (informative.Count == 0)
        {
            throw new InputException(
                "Fixed effects need a unit with at least 2 observations, and every unit has one. "
                    + Message.Of($"Use {Setting.Effects.With(PanelEffects.Pooled)}.")
            );
        }

        return informative.Within(cancellation);
    }

    private static Clustering ClusteringOf(PanelModel model, Design design, PanelRows rows) =>
        new(design.Formula, design.Table, FirstRow: 0)
        {
            UnitEffects = model.Effects == PanelEffects.Fixed ? rows.Units.Length : 0,
            PeriodEffects = rows.AbsorbedPeriods,
        };

    private static LinearFit Regress(
        PanelModel model,
        PanelRows rows,
        double[] fixedSlopes,
        Clustering clustering,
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
            absorbed: clustering.UnitEffects + clustering.PeriodEffects,
            CollinearContext(model),
            cancellation
        );
    }

    private static InstrumentedRows Instrumented(PanelModel model, PanelRows rows, Clustering clustering)
    {
        bool hasConstant = !model.AbsorbsConstant && model.Formula!.Instruments!.Constant != false;
        string[] names = hasConstant ? [RegressionData.ConstantName, .. rows.InstrumentNames] : rows.InstrumentNames;
        double[][] instruments = hasConstant ? [rows.Ones, .. rows.Instruments] : rows.Instruments;
        return new InstrumentedRows(rows.ColumnNames, rows.Columns, rows.Response, names, instruments, rows.Index)
        {
            Clustering = clustering,
            Absorbed = clustering.UnitEffects + clustering.PeriodEffects,
            Context = CollinearContext(model),
        };
    }

    private static string CollinearContext(PanelModel model) =>
        (model.Effects, model.TimeEffects) switch
        {
            (PanelEffects.Fixed, false) => " with the fixed effects, as any term that does not vary within units is",
            (PanelEffects.Fixed, true) => " with the fixed effects, as any term that varies only by unit or period is",
            (_, true) => " with the time effects, as any term that is the same for all units is",
            _ => "",
        };

    /// <summary>
    /// Weighted residuals in the response's units. The weights have made the column of ones their roots.
    /// </summary>
    private static double[] Unweighted(double[] residuals, PanelRows rows) =>
        [.. residuals.Zip(rows.Ones, (residual, root) => residual / root)];

    /// <summary>Whether the residuals are the rounding of the response, or of the data behind it.</summary>
    private static bool LeavesOnlyRounding(LinearFit regression, double[] plainResiduals, PanelRows rows, Design design)
    {
        double errorSize = Math.Sqrt(Vectors.Dot(plainResiduals, plainResiduals) / plainResiduals.Length);
        return PanelRows.IsRounding(regression.Residuals, rows.Response)
            || ResponseRounding.Explains(design, errorSize);
    }
}
