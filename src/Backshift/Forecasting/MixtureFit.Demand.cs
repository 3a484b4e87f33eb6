namespace Backshift.Forecasting;

// Where zero has a probability of its own: sparse demand, and products that have stopped.
public sealed partial class MixtureFit
{
    /// <summary>Whether the count member has most of the weight, so that the median says little.</summary>
    private bool IsSparseDemand => members.OfType<CountMember>().Sum(member => member.Weight) > 0.5;

    private bool IsStopped => stages.Find<SpanStage>() is { IsStopped: true };

    private bool HasCountMember => Array.Exists(members, member => member is CountMember);

    /// <summary>The distribution of one period, given the mixture of the members with normal errors.</summary>
    private DemandPrediction WithMassAtZero(
        MixturePrediction others,
        MemberForecast[] forecasts,
        int period,
        ValueRange range
    )
    {
        double selling = stages.Find<SpanStage>()?.ChanceOfSelling(period + 1) ?? 1;
        int place = Array.FindIndex(forecasts, forecast => forecast is CountForecast);
        if (place < 0)
        {
            return new DemandPrediction(others, counts: null, share: 0, selling, range);
        }

        bool hasOthers = Array.Exists(forecasts, forecast => IsNormal(forecast, period));
        double share = hasOthers ? members[place].Weight : 1;
        return new DemandPrediction(others, ((CountForecast)forecasts[place]).Periods[period], share, selling, range);
    }

    /// <summary>Whether a member has a forecast of a period that joins the mixture of normal parts.</summary>
    private static bool IsNormal(MemberForecast forecast, int period) =>
        forecast is not CountForecast && forecast.IsKnown(period);
}
