using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Forecasts x'b plus the prediction of the ARMA error, fed back through any lagged response. The uncertainty of the coefficients is the
/// delta method's g'V g, for the gradient g of the forecast; for AR(1) errors and one step, g is x(T + 1) - rho x(T) and the last error.
/// </summary>
/// <param name="continuation">The data at the origin.</param>
/// <param name="regressors">The formula's regressors.</param>
/// <param name="coefficients">The constant's and the regressors'.</param>
/// <param name="states">
/// For white noise, none. Otherwise the filter's state for the errors; then for each column, since a change in its coefficient changes the
/// errors by that column; and last for the errors with each ARMA coefficient nudged. Each is made when it is first needed.
/// </param>
/// <param name="history">The series that a chart shows before the forecast.</param>
internal sealed class LinearForecaster(Continuation continuation, Regressor[] regressors, double[] coefficients, Lazy<ArimaState>[] states, Func<Series>? history) : RegressionForecaster
{
    private const double Nudge = 1e-7;

    public override Continuation Origin => continuation;

    public override Regressor[] Regressors => regressors;

    /// <summary>Stands at the end of the sample; <paramref name="values"/> has the regression's coefficients and then the errors'.</summary>
    public static LinearForecaster Create(Design design, double[] values, ArmaErrors order)
    {
        int k = design.Regressors.Length + (design.HasConstant ? 1 : 0);
        double[] coefficients = values[..k], arma = values[k..(k + order.Count)];
        var inputs = new Lazy<double[][]>(() => Inputs(design, coefficients));
        ArimaState? Filter(int input, int nudged, double step) =>
            new ArimaDynamics(order.Structure, [.. arma.Select((value, i) => i == nudged ? value + step : value)], []).Filter(inputs.Value[input])?.State;
        Lazy<ArimaState> State(int input, int nudged) => new(() => Filter(input, nudged, Nudge) ?? Filter(input, nudged, -Nudge)
            ?? throw new EstimationException("The fitted errors are not stationary, so the model has no forecasts. Difference the data."));
        Lazy<ArimaState>[] states = order.Count == 0 ? [] : [.. Enumerable.Range(0, k + 1).Select(input => State(input, -1)), .. Enumerable.Range(0, order.Count).Select(i => State(0, i))];
        return new(new Continuation(design), design.Regressors, coefficients, states, () => design.History);
    }

    public static LinearForecaster Restore(Saved saved, double[] values)
    {
        var continuation = Continuation.Load(saved.Child("data"));
        Regressor[] regressors = continuation.Regressors();
        ArimaState[] states = Array.ConvertAll(saved.Children("errors"), ArimaState.Load);
        int k = regressors.Length + (continuation.Formula.Terms.Constant != false ? 1 : 0), arma = values.Length - k;
        return arma >= 0 && states.Length == (arma == 0 ? 0 : 1 + values.Length) && states.All(state => state.Dynamics.Coefficients.Length == arma)
            ? new(continuation, regressors, values[..k], Array.ConvertAll(states, state => new Lazy<ArimaState>(state)), null)
            : throw Saved.Damaged("coefficients");
    }

    public override Forecast Forecast(RegressionFit fit, int horizon, ForecastOptions options)
    {
        (TimeIndex time, Regressor[] future) = continuation.Future(horizon, options.Future);
        double[][] columns = Columns(future, coefficients.Length, horizon);
        var feedback = ResponseFeedback.Of(future, coefficients.AsSpan(^future.Length..));
        double[] carried = Means(0, horizon);
        double[] path = [.. carried];
        LinearCombination.Add(path, columns, coefficients);
        double[] means = feedback.Forecast(path);
        double[] variances = Vectors.Scaled(UnitVariances(feedback, horizon), fit.InnovationVariance);
        if (options.ParameterUncertainty && fit.InnovationVariance > 0)
        {
            if (!fit.Coefficients.HasCovariance)
            {
                throw new InputException("The coefficients have no standard errors, so their uncertainty cannot be added to the forecast.");
            }

            double[][] gradients = [.. Gradients(future, columns, carried, feedback.ForecastLevel(path)).Select(feedback.Apply)];
            DeltaMethod.AddVariances(variances, fit.Coefficients, gradients);
        }

        return Inference.Forecast.Normal(fit, time, means, variances, options, history, [.. Assumptions(future)]);
    }

    public override RegressionForecaster Append(Table later)
    {
        (Design rows, Continuation next) = continuation.Append(later);
        double[][] inputs = Inputs(rows, coefficients);
        return new LinearForecaster(next, regressors, coefficients, [.. states.Select((state, i) => new Lazy<ArimaState>(state.Value.Append(inputs[i < inputs.Length ? i : 0])))], rows.Length == 0 ? history : null);
    }

    public override Saved Save() => new() { { "data", continuation.Save() }, { "errors", states.Select(state => state.Value.Save()) } };

    private static double[][] Columns(Regressor[] regressors, int count, int length) =>
        [.. count > regressors.Length ? (double[][])[Vectors.Filled(length, 1)] : [], .. regressors.Select(column => column.Values)];

    /// <summary>The errors and then each column, all with the response's holes.</summary>
    private static double[][] Inputs(Design design, double[] coefficients)
    {
        double[][] columns = Columns(design.Regressors, coefficients.Length, design.Length);
        return [LinearFit.Errors(columns, design.Response, coefficients), .. columns.Select(column => LinearFit.Errors([design.Response], column, [0]))];
    }

    private double[] Means(int state, int horizon) => states.Length == 0 ? new double[horizon] : states[state].Value.Means(horizon);

    /// <summary>The variances of the forecast errors under shocks of unit variance.</summary>
    private double[] UnitVariances(ResponseFeedback feedback, int horizon)
    {
        if (states.Length > 0)
        {
            return states[0].Value.Variances(horizon, feedback);
        }

        double[] squares = Array.ConvertAll(feedback.PsiWeights([1], [1], horizon), weight => weight * weight);
        return Polynomials.Divide(squares, [1, -1], horizon);
    }

    /// <summary>The derivative of the forecasts by each coefficient, before the feedback.</summary>
    private IEnumerable<double[]> Gradients(Regressor[] future, double[][] columns, double[] carried, double[] levels)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            double[] gradient = LinearFit.Errors([Means(1 + j, levels.Length)], columns[j], [1]);
            if (future.ElementAtOrDefault(j - (columns.Length - future.Length)) is { Feedback: { } lags })
            {
                Vectors.AddScaled(gradient, LagFilter.Apply(lags.Weights.From(0), levels), 1);
            }

            yield return gradient;
        }

        for (int i = 0, state = 1 + columns.Length; state < states.Length; i++, state++)
        {
            double step = states[state].Value.Dynamics.Coefficients[i] - states[0].Value.Dynamics.Coefficients[i];
            yield return Vectors.Scaled(LinearFit.Errors([carried], Means(state, levels.Length), [1]), 1 / step);
        }
    }

    private IEnumerable<string> Assumptions(Regressor[] future)
    {
        yield return states.Length > 0 ? "The errors of the sample are carried forward." : "The errors are taken for white noise.";
        if (future.Any(column => column.Feedback is not null))
        {
            yield return "Forecasts stand in for later values of the lagged response.";
        }

        if (future.Any(column => column is { IsDeterministic: false, HoldsResponse: false } or { Feedback.Remainder.IsConstant: false }))
        {
            yield return "The future regressors count as known.";
        }
    }
}
