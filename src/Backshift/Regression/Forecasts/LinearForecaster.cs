using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Regression;

/// <summary>
/// Forecasts x'b plus the prediction of the ARMA error, fed back through any lagged response. The uncertainty of the
/// coefficients is the delta method's g'V g, for the gradient g of the forecast. For AR(1) errors and one step, g is
/// x(T + 1) - rho x(T) and the last error.
/// </summary>
/// <param name="origin">The data at the origin.</param>
/// <param name="regressors">The formula's regressors.</param>
/// <param name="coefficients">The constant's and the regressors'.</param>
/// <param name="errors">The filter's states; null for white noise.</param>
/// <param name="history">The series that a chart shows before the forecast.</param>
internal sealed class LinearForecaster(
    FormulaState origin,
    Regressor[] regressors,
    double[] coefficients,
    ErrorStates? errors,
    Func<Series>? history
) : RegressionForecaster
{
    public override FormulaState Origin => origin;

    public override Regressor[] Regressors => regressors;

    /// <summary>The forecaster at the end of the sample.</summary>
    /// <param name="design">The sample.</param>
    /// <param name="values">The regression's coefficients, and then the errors'.</param>
    /// <param name="order">The orders of the errors.</param>
    /// <param name="weights">Null unless the regression is weighted.</param>
    public static LinearForecaster Create(Design design, double[] values, ArmaErrors order, ForecastWeights? weights)
    {
        int columnCount = design.Regressors.Length + (design.HasConstant ? 1 : 0);
        double[] coefficients = values[..columnCount];
        double[] arma = values[columnCount..(columnCount + order.Count)];
        var inputs = new Lazy<FilterInputs>(() => InputsOf(design, coefficients));
        ErrorStates? errors = order.Count == 0 ? null : ErrorStates.Create(order, arma, columnCount, inputs);
        var origin = new FormulaState(design) { Weights = weights };
        return new LinearForecaster(origin, design.Regressors, coefficients, errors, () => design.History);
    }

    public static LinearForecaster Restore(DocumentNode saved, double[] values)
    {
        var origin = FormulaState.Load(saved.Child("data"));
        Regressor[] regressors = origin.Regressors();
        int columnCount = regressors.Length + (origin.Formula.Terms.Constant != false ? 1 : 0);
        var errors = ErrorStates.Load(saved.Children("errors"), columnCount, armaCount: values.Length - columnCount);
        return new LinearForecaster(origin, regressors, values[..columnCount], errors, history: null);
    }

    public override Forecast Forecast(RegressionFit fit, int horizon, ForecastOptions options)
    {
        (TimeIndex time, Regressor[] future) = origin.Future(horizon, options.Future);
        double[][] columns = ColumnsOf(future, coefficients, horizon);
        var feedback = ResponseFeedback.Of(future, coefficients.AsSpan(^future.Length..));
        double[] beforeFeedback = errors?.Predictions(horizon) ?? new double[horizon];
        LinearCombination.Add(beforeFeedback, columns, coefficients);
        double[] means = feedback.Forecast(beforeFeedback);
        var weights = FutureWeights.Of(origin, time, options.Future);
        double[] variances = Vectors.Scaled(UnitVariances(feedback, weights, horizon), fit.InnovationVariance);
        if (options.ParameterUncertainty && fit.InnovationVariance > 0)
        {
            RequireCovariance(fit);
            IEnumerable<double[]> direct = DirectDerivatives(future, columns, feedback.ForecastLevel(beforeFeedback));
            double[][] jacobian = [.. direct.Select(feedback.Apply)];
            DeltaMethod.AddVariances(variances, fit.Coefficients, jacobian);
        }

        var forecast = Inference.Forecast.Normal(
            fit,
            time,
            means,
            variances,
            options,
            history,
            [.. Assumptions(future)]
        );
        return weights is null ? forecast : forecast.Assuming(weights.Note, weights.Warnings);
    }

    public override RegressionForecaster Append(Table later)
    {
        (Design rows, FormulaState next) = origin.Append(later);
        ErrorStates? nextErrors = errors?.Append(InputsOf(rows, coefficients));
        return new LinearForecaster(next, regressors, coefficients, nextErrors, rows.Length == 0 ? history : null);
    }

    public override DocumentNode Save() => new() { { "data", origin.Save() }, { "errors", errors?.Save() ?? [] } };

    /// <summary>The column of each coefficient: the regressors', after a constant's if there is one to spare.</summary>
    private static double[][] ColumnsOf(Regressor[] regressors, double[] coefficients, int length)
    {
        double[][] columns = Array.ConvertAll(regressors, regressor => regressor.Values);
        return coefficients.Length > columns.Length ? [Vectors.Filled(length, 1), .. columns] : columns;
    }

    private static FilterInputs InputsOf(Design design, double[] coefficients) =>
        FilterInputs.Of(design.Response, ColumnsOf(design.Regressors, coefficients, design.Length), coefficients);

    private static void RequireCovariance(RegressionFit fit)
    {
        if (!fit.Coefficients.HasCovariance)
        {
            throw new InputException(
                "The coefficients have no standard errors, so their uncertainty cannot be added to the forecast."
            );
        }
    }

    /// <summary>Whether a forecast takes some of the column's future values from the user.</summary>
    private static bool NeedsFutureData(Regressor column) =>
        column.Term.Names.Any()
        && column is { IsDeterministic: false, HoldsResponse: false } or { Feedback.Remainder.IsConstant: false };

    /// <summary>The variances of the forecast errors under shocks of unit variance.</summary>
    private double[] UnitVariances(ResponseFeedback feedback, FutureWeights? weights, int horizon)
    {
        if (errors is not null)
        {
            return errors.UnitVariances(horizon, feedback);
        }

        if (weights is not null)
        {
            return weights.UnitVariances(feedback.PsiWeights([1], [1], horizon));
        }

        // Dividing by 1 - L cumulates the squared psi weights.
        double[] squares = Array.ConvertAll(feedback.PsiWeights([1], [1], horizon), weight => weight * weight);
        return Polynomials.Divide(squares, [1, -1], horizon);
    }

    /// <summary>The derivatives of the forecasts by each coefficient, before the feedback.</summary>
    /// <param name="future">The regressors over the horizon.</param>
    /// <param name="columns">Their values, after any constant's.</param>
    /// <param name="levels">The forecasts that stand in for later values of a lagged response.</param>
    private IEnumerable<double[]> DirectDerivatives(Regressor[] future, double[][] columns, double[] levels)
    {
        int horizon = levels.Length;
        int firstRegressor = columns.Length - future.Length;
        for (int j = 0; j < columns.Length; j++)
        {
            double[] derivative = [.. columns[j]];
            if (errors is not null)
            {
                Vectors.AddScaled(derivative, errors.PredictionsOfColumn(j, horizon), factor: -1);
            }

            if (j >= firstRegressor && future[j - firstRegressor].Feedback is LevelLags lags)
            {
                Vectors.AddScaled(derivative, LagFilter.Apply(lags.Weights.From(0), levels), factor: 1);
            }

            yield return derivative;
        }

        foreach (double[] derivative in errors?.ArmaDerivatives(horizon) ?? [])
        {
            yield return derivative;
        }
    }

    private IEnumerable<string> Assumptions(Regressor[] future)
    {
        yield return errors is null
            ? "The errors are taken for white noise."
            : "The errors of the sample are carried forward.";
        if (future.Any(column => column.Feedback is not null))
        {
            yield return "Forecasts stand in for later values of the lagged response.";
        }

        if (future.Any(NeedsFutureData))
        {
            yield return "The future regressors count as known.";
        }
    }
}
