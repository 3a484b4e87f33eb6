using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

public sealed partial class ArimaFit
{
    /// <summary>
    /// How the forecasts move with each independent part of the coefficients' error, to first order: G F, for their derivatives G and a covariance F F'.
    /// Each derivative filters the data again, since the state at the origin depends on the coefficients too.
    /// </summary>
    private double[][] CoefficientEffects(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        if (likelihood is null)
        {
            throw new InputException("A saved ARIMA model keeps no data, so it cannot say how its forecasts depend on its coefficients. Fit it again for --parameter-uncertainty.");
        }

        double[] estimates = Estimation.Values;
        if (InnovationVariance == 0)
        {
            return [];
        }

        if (Coefficients.Where((coefficient, i) => !Estimation.IsFixed(i) && double.IsNaN(coefficient.StandardError)).FirstOrDefault() is { } lacking)
        {
            throw new InputException($"{Wording.Quote(lacking.Name)} has no standard error, so its uncertainty cannot enter the forecast. Hold it with --fix, or use a smaller model.");
        }

        Stack<Rows> later = [];
        for (Rows? rows = appended; rows is not null; rows = rows.Earlier)
        {
            later.Push(rows);
        }

        double[] Means(double[] parameters) => likelihood.Until(cancellation).Filter(parameters) is var (_, _, state)
            ? later.Aggregate(PredictorAt(parameters, state), (moved, rows) => moved.Append(rows.Time, rows.Response, rows.Regressors, cancellation)).Forecast(time, regressors, cancellation).Means
            : Vectors.Filled(time.Length, double.NaN);

        return Array.ConvertAll(Semidefinite.Factor(Coefficients.Matrix), direction =>
            Derivatives.Jacobian(along => Means([.. estimates.Select((value, i) => i < direction.Length ? value + (along[0] * direction[i]) : value)]), [0], [1e-3])[0]);
    }
}
