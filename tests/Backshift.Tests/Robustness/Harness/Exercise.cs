using Backshift.Files;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>What the command line asks of any fit.</summary>
internal static class Exercise
{
    /// <summary>Shows, diagnoses, forecasts, saves and loads a fit. None of that may be refused as bad input.</summary>
    public static void Everything(FittedModel model)
    {
        try
        {
            ShowForecastAndReload(model);
        }
        catch (InputException error)
        {
            // It must not pass for a refusal of the data, which the caller may expect.
            Assert.Fail(error.ToString());
        }
    }

    public static FittedModel Reload(FittedModel model) => SavedModel.FromJson(SavedModel.ToJson(model));

    private static void ShowForecastAndReload(FittedModel model)
    {
        Soundness.Require(model);
        if (model is Fit fit)
        {
            Soundness.Require(fit.Diagnose(), fit.Warnings);
        }

        Forecast forecast = model.ForecastOfResponse(3);
        Soundness.Require(forecast, model.Warnings);

        // A season that was never observed has no forecast, and the check above has found the warning that says so.
        IEnumerable<double> reloaded = Reload(model).ForecastOfResponse(3).Select(point => point.Value);
        Expect.CloseOrBothNaN(forecast.Select(point => point.Value), reloaded, 1e-9, 1e-12);
    }
}
