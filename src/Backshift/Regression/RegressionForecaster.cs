using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>What carries a fitted regression past its sample. It is immutable, and is all that a saved regression keeps beside its estimates.</summary>
internal abstract class RegressionForecaster
{
    public abstract Continuation Origin { get; }

    /// <summary>The regressors' names and lags; a loaded model's have no usable values.</summary>
    public abstract Regressor[] Regressors { get; }

    public static RegressionForecaster Load(Saved saved, double[] coefficients) =>
        saved.Has("arima") ? Of(ArimaFit.Load(saved.Child("arima"))) : LinearForecaster.Restore(saved, coefficients);

    /// <summary>The forecaster of a model with a rational lag, whose filter only the ARIMA family carries.</summary>
    public static RegressionForecaster Of(ArimaFit engine) => new Rational(engine);

    public abstract Forecast Forecast(RegressionFit fit, int horizon, ForecastOptions options);

    public abstract RegressionForecaster Append(Table later);

    public virtual RegressionForecaster WithCovariance(Covariance covariance) => this;

    public abstract Saved Save();

    private sealed class Rational(ArimaFit engine) : RegressionForecaster
    {
        public override Continuation Origin => engine.Origin;

        public override Regressor[] Regressors => engine.Regressors;

        public override Forecast Forecast(RegressionFit fit, int horizon, ForecastOptions options)
        {
            Forecast inner = engine.Forecast(horizon, options);
            return new Forecast(fit.ModelName, inner.Time, [.. inner]) { History = inner.History, Notes = inner.Notes, Warnings = inner.Warnings };
        }

        public override RegressionForecaster Append(Table later) => new Rational(engine.Append(later));

        public override RegressionForecaster WithCovariance(Covariance covariance) => new Rational(engine.WithCovariance(covariance));

        public override Saved Save() => new() { { "arima", engine.Save() } };
    }
}
