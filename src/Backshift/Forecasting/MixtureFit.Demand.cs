using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

// Where zero has a probability of its own: sparse demand, and products that have stopped.
public sealed partial class MixtureFit
{
    /// <summary>A sale this many times the count member's 99.9% quantile is no chance event under its model.</summary>
    private const double OutgrownRatio = 3;

    private const double OutgrownProbability = 0.999;

    private const string OutgrownEnding =
        "is far above the small counts that this forecast was fitted to, "
        + "and the forecast will be slow to follow it. If demand has changed, fit it again.";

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
        (TimeIndex time, DemandMixture[] periods) = (CountForecast)forecasts[place];
        DemandMixture counts = stages.Find<CalendarStage>()?.PutBack(periods[period], time, period) ?? periods[period];
        return new DemandPrediction(others, counts, share, selling, range);
    }

    /// <summary>
    /// The warning for new rows that end far above what the count member expects. Its rate moves at the speeds that
    /// suited the old history, so it would lag far behind a new level.
    /// </summary>
    private Warning[] OutgrownCounts(Design rows, CancellationToken cancellation)
    {
        if (members.OfType<CountMember>().FirstOrDefault() is not { } member)
        {
            return [];
        }

        int last = rows.Length - 1;
        var expected = (CountForecast)member.Forecast(rows.Time, rows.Regressors, cancellation);
        double highest = Math.Max(member.Unit, expected.Periods[last].Quantile(OutgrownProbability));
        if (!(rows.Response[last] > OutgrownRatio * highest))
        {
            return [];
        }

        return [new Warning(WarningCode.SuspectData, $"The value at {rows.Where(last)} {OutgrownEnding}")];
    }

    /// <summary>Whether a warning is about the last rows, so that later ones settle it anew.</summary>
    private static bool IsAboutLastRows(Warning warning) =>
        warning.Code == WarningCode.Stopped || warning.Message.EndsWith(OutgrownEnding, StringComparison.Ordinal);

    /// <summary>Whether a member has a forecast of a period that joins the mixture of normal parts.</summary>
    private static bool IsNormal(MemberForecast forecast, int period) =>
        forecast is not CountForecast && forecast.IsKnown(period);
}
