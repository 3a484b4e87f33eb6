using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Regression;

public sealed partial class RegressionFit
{
    /// <summary>
    /// The observations needed to tell a lagged response from AR errors, which imply much the same dynamics.
    /// </summary>
    private const int FewestToSeparateDynamics = 500;

    private protected override IEnumerable<Field> Statistics() => [.. statistics.Fields(), .. OverallF()];

    private protected override IEnumerable<Section?> Details() =>
        [
            statistics.Notes.Count == 0 ? null : new NoteSection("notes", "", statistics.Notes),
            Origin.Weights is null ? null : new FieldSection("", "", [new("weights", "", Origin.Weights.Column)]),
            FirstStage.Section(FirstStages),
            Inference.Multipliers.Section(Multipliers),
        ];

    private protected override IEnumerable<Section?> Charts() =>
        [ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)];

    private static FitSummary Summarize(RegressionModel model, RegressionData data, RegressionEstimate estimate)
    {
        string linearKind = data.IsWeighted ? "Weighted regression" : "Regression";
        string kind = model.HasRationalLag ? "Rational lag regression" : linearKind;
        string name = model.ErrorOrder.Count > 0 ? $"{kind} with {model.ErrorOrder} errors" : kind;
        int observations = estimate.UnderlyingArima?.ObservationCount ?? estimate.Rows.Count;
        Estimation estimation = estimate.Estimation;
        int freeCoefficients = Enumerable.Range(0, estimation.Names.Length).Count(i => !estimation.IsFixed(i));
        TimeIndex time = data.Design.Time;
        return new FitSummary(name, estimate.Method, observations, estimate.Converged, time.ToString)
        {
            LogLikelihood = estimate.LogLikelihood,
            ParameterCount = freeCoefficients + 1,
            Warnings = [.. estimate.Warnings, .. SampleWarnings(model, data, estimate, observations)],
        };
    }

    private static IEnumerable<Warning> SampleWarnings(
        RegressionModel model,
        RegressionData data,
        RegressionEstimate estimate,
        int observations
    )
    {
        if (estimate.IsExact)
        {
            yield return new Warning(
                WarningCode.ExactFit,
                "The regressors fit the response exactly, so the standard errors are only rounding, "
                    + "and forecasts have no spread."
            );
        }

        // Feasible GLS has a graver warning of its own for this model.
        bool isJoint = estimate.Method is EstimationMethod.Hatanaka or EstimationMethod.Ml or EstimationMethod.Nls;
        bool hasRivalDynamics = data.LaggedResponse is not null && model.ErrorOrder.Ar > 0;
        if (isJoint && hasRivalDynamics && observations < FewestToSeparateDynamics)
        {
            yield return new Warning(
                WarningCode.SmallSample,
                $"With only {Wording.Count(observations, "observation")}, a lagged response is hard to tell "
                    + "from AR errors, and the intervals of their coefficients may be too narrow."
            );
        }

        int missing = data.Design.Length - data.Rows.Count - (data.Weights?.ZeroCount ?? 0);
        if (missing > 0)
        {
            yield return new Warning(
                WarningCode.MissingValues,
                $"Missing values leave out {Wording.Count(missing, "period")} inside the sample. Lags, tests "
                    + "and HAC weights go by the time index, so rows on either side of a gap are not neighbours."
            );
        }
    }

    private static Message NoteOn(ModelSearch search) =>
        $"The lags were chosen by {ModelSearch.Label(search.Criterion)} "
        + Message.Of($"from {search.Candidates.Count} candidates, which {Setting.Candidates} lists. ")
        + "All, this one too, use the rows that the longest lags leave.";

    /// <summary>
    /// The F test that no regressor matters, under the fit's covariance, where the estimator has degrees of freedom.
    /// </summary>
    private Field[] OverallF()
    {
        int first = Formula.Terms.Constant != false ? 1 : 0;
        int[] slopes = [.. Enumerable.Range(first, forecaster.Regressors.Length).Where(i => !Estimation.IsFixed(i))];
        if (slopes.Length == 0 || InnovationVariance == 0 || DegreesOfFreedom is null)
        {
            return [];
        }

        double degrees = DegreesOfFreedom.Value;
        double f = WaldOfSlopes(slopes, degrees) / slopes.Length;
        double pValue = Tails.F(f, slopes.Length, degrees);
        return [new("f", "F of all regressors", f), new("f_p", "its p", Cell.Probability(pValue))];
    }

    /// <summary>b' V^-1 b for the slopes b; NaN where their covariance V is singular.</summary>
    private double WaldOfSlopes(int[] slopes, double degrees)
    {
        if (slopes.Length > CovarianceRank)
        {
            return double.NaN;
        }

        bool isLeastSquares = EstimatedBy is EstimationMethod.Ols or EstimationMethod.Wls;
        bool isPlainOls = isLeastSquares && !IsRobust && !Estimation.Fixed!.Contains(true);
        if (isPlainOls)
        {
            // The sums of squares keep the digits that inverting an ill-conditioned covariance would lose.
            return degrees * statistics.RSquared / (1 - statistics.RSquared);
        }

        double[,]? weight = Matrices.Inverse(Matrices.Select(Coefficients.Matrix, slopes));
        return weight is null ? double.NaN : Matrices.Quadratic(weight, Estimation.Values.At(slopes));
    }
}
