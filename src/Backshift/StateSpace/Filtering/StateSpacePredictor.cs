using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// A regression whose errors follow a system, at given coefficients and standing at a forecast origin.
/// </summary>
/// <param name="System">The system of the errors.</param>
/// <param name="State">The prediction of its state for the period after the origin.</param>
/// <param name="HasConstant">Whether a constant comes before the regressors.</param>
/// <param name="Coefficients">The regression's coefficients. Any that follow them are ignored.</param>
internal sealed record StateSpacePredictor(
    SystemMatrices System,
    KalmanState State,
    bool HasConstant,
    double[] Coefficients
)
{
    /// <summary>Any constant, and then the regressors.</summary>
    public static double[][] Columns(bool hasConstant, Regressor[] regressors, int length)
    {
        double[][] columns = Array.ConvertAll(regressors, regressor => regressor.Values);
        return hasConstant ? [Vectors.Filled(length, 1), .. columns] : columns;
    }

    public KalmanFilter CreateFilter() => new(System, State);

    /// <summary>X b in each of the rows.</summary>
    public double[] Regression(Design rows)
    {
        var effects = new double[rows.Length];
        LinearCombination.Add(effects, Columns(HasConstant, rows.Regressors, rows.Length), Coefficients);
        return effects;
    }

    /// <summary>The predictor after rows that directly follow its origin.</summary>
    public StateSpacePredictor Advance(Design rows, CancellationToken cancellation)
    {
        double[][] columns = Columns(HasConstant, rows.Regressors, rows.Length);
        double[] errors = LinearCombination.Residuals(rows.Response, columns, Coefficients);
        var filter = new KalmanRecursion(System, State);
        var innovation = new double[1];
        foreach (double error in errors)
        {
            cancellation.ThrowIfCancellationRequested();
            filter.Step([error], innovation);
        }

        return this with
        {
            State = filter.State,
        };
    }

    /// <summary>The means of the next periods, given their regressors.</summary>
    public double[] Means(Regressor[] future, int horizon, CancellationToken cancellation) =>
        Means(CreateFilter().Forecast(horizon, cancellation), future);

    /// <summary>The means and the variances of the next periods, given their regressors.</summary>
    public (double[] Means, double[] Variances) Forecast(
        Regressor[] future,
        int horizon,
        CancellationToken cancellation
    )
    {
        Prediction[] errors = CreateFilter().Forecast(horizon, cancellation);
        ResponseFeedback feedback = Feedback(future);
        double[] variances =
            feedback == ResponseFeedback.None
                ? Array.ConvertAll(errors, error => error.Variance)
                : VariancesWithFeedback(feedback, horizon, cancellation);
        return (Means(errors, future), variances);
    }

    /// <summary>The path of the response that follows from a path of the system's errors.</summary>
    public double[] ResponsePath(double[] errors, Regressor[] future)
    {
        double[] path = [.. errors];
        LinearCombination.Add(path, Columns(HasConstant, future, errors.Length), Coefficients);
        return Feedback(future).Forecast(path);
    }

    private double[] Means(Prediction[] errors, Regressor[] future) =>
        ResponsePath(Array.ConvertAll(errors, error => error.Mean), future);

    private ResponseFeedback Feedback(Regressor[] future) =>
        ResponseFeedback.Of(future, Coefficients.AsSpan(HasConstant ? 1 : 0));

    /// <summary>
    /// A forecast's error is a sum of the independent innovations still to come. Each one's effects are traced through
    /// the state, and then through the lagged responses.
    /// </summary>
    private double[] VariancesWithFeedback(ResponseFeedback feedback, int horizon, CancellationToken cancellation)
    {
        var filter = new KalmanRecursion(System, State);
        var transition = new SparseMatrix(System.Transition);
        var variances = new double[horizon];
        var innovation = new double[1];
        for (int h = 0; h < horizon; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] weights = feedback.Apply(InnovationWeights(filter, transition, horizon - h));

            // The variances do not depend on the values, so any value moves the filter on.
            double innovationVariance = filter.Step([0], innovation);
            double[] squares = Array.ConvertAll(weights, weight => weight * weight);
            Vectors.AddScaled(variances.AsSpan(h), squares, innovationVariance);
        }

        return variances;
    }

    /// <summary>
    /// The effects of the filter's next innovation on that error and on later ones: 1, Z T k, Z T^2 k, ...
    /// </summary>
    private double[] InnovationWeights(KalmanRecursion filter, SparseMatrix transition, int count)
    {
        var effect = new double[System.Size];
        var nextEffect = new double[System.Size];
        filter.WriteUpdateWeights(effect);
        var weights = new double[count];
        weights[0] = 1;
        for (int j = 1; j < count; j++)
        {
            transition.Multiply(effect, nextEffect);
            (effect, nextEffect) = (nextEffect, effect);
            weights[j] = Vectors.Dot(System.Observation, effect);
        }

        return weights;
    }
}
