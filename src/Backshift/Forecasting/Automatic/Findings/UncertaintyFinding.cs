using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>Says how wide the uncertainty is, in the first and the last period of the usual horizon.</summary>
internal static class UncertaintyFinding
{
    public static string Sentence(BaselineForecast forecast)
    {
        int last = forecast.Span - 1;
        if (forecast.Width(last) == 0)
        {
            return "The history shows too little variation to give the forecast a range.";
        }

        // The forecast itself depends on the regressors' real values, so only its margin can be told.
        if (forecast.HasRegressors)
        {
            return $"Given the regressors, there is an 80% chance of being within {Margin(forecast, 0)}, "
                + $"and within {Margin(forecast, last)}.";
        }

        string later = forecast.Open(last) == forecast.Open(0) && last > 0 ? "" : $", and {Range(forecast, last)}";
        return $"There is an 80% chance of a value {Range(forecast, 0)}{later}.";
    }

    /// <summary>The quantiles by which stock is ordered, for the first period.</summary>
    public static string OfCounts(BaselineForecast forecast)
    {
        ForecastPoint next = forecast.Points[0];
        string mean = RoundNumbers.Significant(next.Mean, digits: 2);
        string covers90 = RoundNumbers.Significant(Math.Ceiling(next.Intervals[0].Upper), digits: 6);
        string covers95 = RoundNumbers.Significant(Math.Ceiling(next.Intervals[1].Upper), digits: 6);
        string chances =
            covers90 == covers95
                ? $"a 95% chance of no more than {covers95}"
                : $"a 90% chance of no more than {covers90} and a 95% chance of no more than {covers95}";
        string median = next.Value == 0 ? " The median is 0, so plan by these figures and not by it." : "";
        return $"For {forecast.Name(0)} expect {mean} on average, with {chances}.{median}";
    }

    private static string Margin(BaselineForecast forecast, int period)
    {
        string margin = RoundNumbers.Significant(forecast.Width(period) / 2, digits: 2);
        return $"about {margin} of the forecast for {forecast.Name(period)}";
    }

    private static string Range(BaselineForecast forecast, int period)
    {
        ForecastPoint point = forecast.Points[period];
        string lower = RoundNumbers.Within(point.Intervals[0].Lower, forecast.Width(period));
        string upper = RoundNumbers.Within(point.Intervals[0].Upper, forecast.Width(period));
        return $"between {lower} and {upper} for {forecast.Name(period)}";
    }
}
