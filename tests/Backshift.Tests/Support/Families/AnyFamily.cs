using Backshift.Inference;

namespace Backshift.Tests.Support;

/// <summary>What the tests of every family ask of a fit, whether it has one series or several.</summary>
internal static class AnyFamily
{
    /// <summary>The forecast of the response, which a model of several series lists first.</summary>
    public static Forecast ForecastOfResponse(this FittedModel fit, int horizon, ForecastOptions? options = null) =>
        fit.ForecastEach(horizon, options).Forecasts[0];
}
