using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Regression;

/// <summary>
/// What carries a fitted regression past its sample. It is immutable, and is all that a saved regression keeps beside
/// its estimates.
/// </summary>
internal abstract class RegressionForecaster
{
    /// <summary>The data at the forecast origin.</summary>
    public abstract FormulaState Origin { get; }

    /// <summary>The regressors' names and lags; a loaded model's have no usable values.</summary>
    public abstract Regressor[] Regressors { get; }

    /// <summary>Reads what <see cref="Save"/> wrote, given the fit's coefficients.</summary>
    public static RegressionForecaster Load(DocumentNode saved, double[] coefficients) =>
        saved.Has(RationalLagForecaster.Key)
            ? new RationalLagForecaster(ArimaFit.Load(saved.Child(RationalLagForecaster.Key)))
            : LinearForecaster.Restore(saved, coefficients);

    public abstract Forecast Forecast(RegressionFit fit, int horizon, ForecastOptions options);

    public abstract RegressionForecaster Append(Table later);

    public virtual RegressionForecaster WithCovariance(Covariance covariance) => this;

    public abstract DocumentNode Save();
}
