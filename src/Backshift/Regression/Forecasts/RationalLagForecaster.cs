using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Regression;

/// <summary>The forecaster of a model with a rational lag, whose filter only the ARIMA family carries.</summary>
internal sealed class RationalLagForecaster(ArimaFit arima) : RegressionForecaster
{
    /// <summary>Where a saved model keeps the ARIMA fit.</summary>
    public const string Key = "arima";

    public override FormulaState Origin => arima.Origin;

    public override Regressor[] Regressors => arima.Regressors;

    /// <summary>ARIMA's forecast under the regression's name.</summary>
    public override Forecast Forecast(RegressionFit fit, int horizon, ForecastOptions options)
    {
        Forecast forecast = arima.Forecast(horizon, options);
        return new Forecast(fit, forecast.Time, [.. forecast])
        {
            History = forecast.History,
            Notes = forecast.Notes,
            OwnWarnings = forecast.OwnWarnings,
        };
    }

    public override RegressionForecaster Append(Table later) => new RationalLagForecaster(arima.Append(later));

    public override RegressionForecaster WithCovariance(Covariance covariance) =>
        new RationalLagForecaster(arima.WithCovariance(covariance));

    public override DocumentNode Save() => new() { { Key, arima.Save() } };
}
