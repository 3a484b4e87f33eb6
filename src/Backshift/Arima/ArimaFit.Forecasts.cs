using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

// Forecasting, and moving the forecast origin on.
public sealed partial class ArimaFit
{
    /// <summary>The sample, for a chart, where the forecasts follow directly on it.</summary>
    private Func<Series>? History => sample is null || predictor is not null ? null : () => sample.Design.History;

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        CancellationToken cancellation = options.Cancellation;
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, options.Future);
        (double[] means, double[] variances) = Predictor(cancellation).Forecast(time, regressors, cancellation);
        if (options.ParameterUncertainty)
        {
            DeltaMethod.AddVariances(variances, CoefficientEffects(time, regressors, cancellation));
        }

        return Inference.Forecast.Normal(this, time, means, variances, options, History);
    }

    /// <inheritdoc/>
    public override ArimaFit Append(Table later) => Append(later, CancellationToken.None);

    /// <inheritdoc/>
    public override ArimaFit Append(Table later, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(later);
        (Design rows, FormulaState next) = continuation.Append(later);
        ArimaFit copy = Copy<ArimaFit>();
        copy.continuation = next;
        if (rows.Length == 0)
        {
            return copy;
        }

        copy.predictor = Predictor(cancellation).Append(rows.Time, rows.Response, rows.Regressors, cancellation);
        if (sample is not null)
        {
            copy.appended = new AppendedRows(appended, rows.Time, rows.Response, rows.Regressors);
        }

        return copy;
    }

    /// <summary>
    /// The same model filtered on through values that directly follow its last period, with no refit; NaN is missing.
    /// </summary>
    /// <exception cref="InputException">The model has regressors, which need a table.</exception>
    public ArimaFit Append(ReadOnlySpan<double> values) => Append(new Series(values));

    /// <summary>The model at its forecast origin.</summary>
    private ArimaPredictor Predictor(CancellationToken cancellation) =>
        predictor ?? Sample.Predictor(InnovationVariance, cancellation);

    /// <summary>
    /// How the forecasts move with each independent part of the coefficients' error, to first order: G F, for their
    /// derivatives G and a covariance F F'.
    /// </summary>
    private double[][] CoefficientEffects(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        if (sample is null)
        {
            throw new InputException(
                "A saved ARIMA model keeps no data, so it cannot say how its forecasts depend on its coefficients. "
                    + Message.Of($"Fit it again for {Setting.ParameterUncertainty}.")
            );
        }

        if (InnovationVariance == 0)
        {
            return [];
        }

        RequireStandardErrors();
        return DeltaMethod.Effects(this, parameters => MeansAt(parameters, time, regressors, cancellation));
    }

    /// <summary>
    /// The forecasts at other parameters; NaN where there are none. This filters the data again, since the state at the
    /// origin depends on the coefficients too.
    /// </summary>
    private double[] MeansAt(
        double[] parameters,
        TimeIndex time,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        if (Sample.PredictorAt(parameters, InnovationVariance, cancellation) is not { } afterSample)
        {
            return Vectors.Filled(time.Length, double.NaN);
        }

        ArimaPredictor atOrigin = appended?.Replay(afterSample, cancellation) ?? afterSample;
        return atOrigin.Forecast(time, regressors, cancellation).Means;
    }

    private void RequireStandardErrors()
    {
        for (int i = 0; i < Coefficients.Count; i++)
        {
            if (!Estimation.IsFixed(i) && double.IsNaN(Coefficients[i].StandardError))
            {
                string name = Wording.Quote(Coefficients[i].Name);
                throw new InputException(
                    $"{name} has no standard error, so its uncertainty cannot enter the forecast. "
                        + Message.Of($"Hold it with {Setting.Fixed}, or use a smaller model.")
                );
            }
        }
    }
}
