using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>The effect of each unit, beside any constant.</summary>
/// <param name="Units">
/// The names of the units that have an effect. One row is enough for that, once the others have given the slopes.
/// </param>
/// <param name="Values">The effects.</param>
/// <param name="Variances">The variances of their errors, given the coefficients.</param>
internal sealed record EffectEstimates(string[] Units, double[] Values, double[] Variances)
{
    /// <summary>The effect of each of the table's periods; null where the model has none.</summary>
    public double[]? Periods { get; init; }
}

/// <summary>What <see cref="PanelEstimator"/> returns.</summary>
internal sealed class PanelEstimate
{
    public required PanelModel Model { get; init; }

    public required Design Design { get; init; }

    /// <summary>
    /// The rows before any transform, less any held terms. They have a constant under fixed effects too, since some
    /// tests fit random effects to them. With instruments every slope is held, at its estimate.
    /// </summary>
    public required PanelRows Levels { get; init; }

    /// <summary>Null for white-noise errors.</summary>
    public required PanelRho? Rho { get; init; }

    /// <summary>Null unless the effects are random.</summary>
    public required VarianceComponents? Components { get; init; }

    /// <summary>The rows of the last regression.</summary>
    public required PanelRows Rows { get; init; }

    /// <summary>Least squares on <see cref="Rows"/>, or the second of two stages.</summary>
    public required LinearFit Regression { get; init; }

    /// <summary>Null where there are no instruments.</summary>
    public required TwoStageLeastSquares? TwoStage { get; init; }

    public required FirstStage[] FirstStages { get; init; }

    /// <summary>The number of <see cref="AbsorbedCells"/>, which are held at zero.</summary>
    public required int AbsorbedCellCount { get; init; }

    /// <summary>Null unless the rows are weighted.</summary>
    public required ObservationWeights? Weights { get; init; }

    /// <summary>What the units' forecasts need of any weights.</summary>
    public required ForecastWeights? ForecastWeights { get; init; }

    public required Estimation Estimation { get; init; }

    /// <summary>Whether the residuals are only rounding.</summary>
    public required bool IsExact { get; init; }

    public required EffectEstimates Effects { get; init; }

    /// <summary>The number of units that fixed effects drop from the last regression for having one row.</summary>
    public int SingleRowUnits => Effects.Units.Length - Rows.Units.Length;

    /// <summary>
    /// A column that is taken for exogenous and holds the response's own past: a regressor or, where there are any, an
    /// instrument. Null if there is none.
    /// </summary>
    public Regressor? LaggedResponse =>
        Array.Find(TwoStage is null ? Design.Regressors : Design.Instruments, column => column.IsLaggedResponse);

    /// <summary>
    /// The log-likelihood, where there is one. Each of its dimensions adds half the mean of log w, so that the units of
    /// the weights do not matter.
    /// </summary>
    public double? LogLikelihood
    {
        get
        {
            double? ofRows = Estimation.Likelihood?.Value(Estimation.Values);
            if (Weights is null)
            {
                return ofRows;
            }

            // The weights have made the column of ones their roots.
            int dimensions = (Estimation.Likelihood as WithinLikelihood)?.Dimensions ?? Rows.Count;
            return ofRows + (dimensions * Rows.Ones.Average(Math.Log));
        }
    }

    /// <summary>
    /// The rows on which the errors are white noise if the model is right, less any held terms. With AR(1) errors they
    /// have had the Cochrane-Orcutt transform.
    /// </summary>
    public PanelRows Whitened() => Rho is null ? Levels : Levels.CochraneOrcutt(Rho.Value);
}
