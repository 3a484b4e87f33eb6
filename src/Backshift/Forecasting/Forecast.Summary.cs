using Backshift.Arima;
using Backshift.Forecasting;

namespace Backshift.Inference;

// The plain record of a forecast, which draws on the families that come after this type.
public sealed partial class Forecast
{
    /// <summary>The forecast as plain data, with what its fit found, for a service to return.</summary>
    public ForecastSummary ToSummary()
    {
        if (Source is DetachedFit { Found: { } found })
        {
            return found with { Points = this, Warnings = Warnings };
        }

        var mixture = Source as MixtureFit;
        return new ForecastSummary
        {
            ModelName = ModelName,
            Formula = Formula.ToString(),
            Points = this,
            Findings = mixture?.Findings ?? [],
            Outliers = mixture?.Outliers ?? (Source as ArimaFit)?.Outliers ?? [],
            CalendarEffects = mixture?.CalendarEffects ?? [],
            RegressorEffects = mixture?.RegressorEffects ?? [],
            Warnings = Warnings,
        };
    }
}
