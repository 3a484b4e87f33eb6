using Backshift.Arima;
using Backshift.Presentation;
using static Backshift.Forecasting.PageWording;

namespace Backshift.Forecasting;

/// <summary>
/// Why a forecast may need a look. Each ranking goes by amounts, since by percentages the smallest series would fill
/// every one.
/// </summary>
internal static class ForecastRankings
{
    /// <summary>A smaller change, as a share of last year, is ordinary however large the series.</summary>
    private const double LeastNotable = 0.1;

    /// <summary>So is a smaller margin, as a share of the forecast.</summary>
    private const double LeastMargin = 0.2;

    private const string ByAmount = "The largest amounts come first.";

    public static Ranking<SeriesFigures>[] All { get; } =
    [
        new(
            "change",
            "Large changes on last year",
            ChangeScore,
            count => $"{Series(count, "changes", "change")} by {Percent(LeastNotable)} or more. {ByAmount}",
            series => Outlook(series)
        ),
        new(
            "outlier",
            "Recent surprises",
            series => series.Outlier is { } odd ? Math.Abs(odd.Value - odd.Expected) : null,
            count => $"{Series(count, "has", "have")} lately had an odd value or a change of level. {ByAmount}",
            series => $"{Surprise(series.Outlier!)} {Outlook(series)}"
        ),
        new(
            "uncertainty",
            "Least certain",
            series => series.RelativeMargin >= LeastMargin ? series.Margin : null,
            count => $"{Series(count, "has", "have")} a range of {Percent(LeastMargin)} or more either way. {ByAmount}",
            series => $"{Uncertainty(series)} {Outlook(series)}"
        ),
        new(
            "fallback",
            "Forecast by a simpler method",
            series => series.Fallback is null ? null : Math.Abs(series.Ahead),
            count => $"{Series(count, "was", "were")} not forecast in the usual way.",
            series => series.Fallback! + $" {Outlook(series)}"
        ),
        new(
            "size",
            "Largest",
            series => Math.Abs(series.Ahead),
            _ => "The largest series, less any that are already shown.",
            series => Outlook(series)
        ),
    ];

    /// <summary>What stands out about a series, in a few words that a table can be searched for.</summary>
    public static IEnumerable<string> Remarks(SeriesFigures series)
    {
        if (series.IsNew || series.HasVanished)
        {
            yield return series.IsNew ? "new" : "vanished from the data";
        }

        if (series.HasStopped)
        {
            yield return "stopped";
        }

        if (series.Outlier is { } outlier)
        {
            yield return $"{NameOf(outlier)} {outlier.Time}";
        }

        if (NotableDistortion(series) is { } distortion && distortion.Outlier != series.Outlier)
        {
            yield return distortion.Name;
        }

        if (series.Fallback is not null)
        {
            yield return "simpler method";
        }
    }

    /// <summary>The outlier behind a change that is large enough to be listed.</summary>
    public static Distortion? NotableDistortion(SeriesFigures series) =>
        ChangeScore(series) is null ? null : series.Distortion;

    private static double? ChangeScore(SeriesFigures series)
    {
        if (series.LastYear is not { } lastYear)
        {
            return null;
        }

        double change = Math.Abs(series.Compared - lastYear);
        return change > 0 && change >= LeastNotable * Math.Abs(lastYear) ? change : null;
    }

    /// <summary>The forecast, set against last year.</summary>
    private static string Outlook(SeriesFigures series)
    {
        bool isFirstYear = series.LastYear is not null && series.ComparedPeriods < series.Periods;
        int periods = isFirstYear ? series.ComparedPeriods : series.Periods;
        string amount = Figure(isFirstYear ? series.Compared : series.Ahead) + (series.AddsUp ? "" : " on average");
        string stretch = periods == 1 ? series.Noun : Wording.Count(periods, series.Noun);
        string state = series switch
        {
            { HasVanished: true } => "It has vanished from the data. ",
            { HasStopped: true } => "It has stopped. ",
            _ => "",
        };
        string forecast = $"{state}Forecast {amount} for its next {stretch}";
        if (series.LastYear is not { } lastYear)
        {
            return $"{forecast}.";
        }

        string relation = series.Change is { } change ? MoreOrLess(change) : "against";
        string cause = NotableDistortion(series) is { } distortion ? $" {distortion.Sentence}" : "";
        return $"{forecast}, {relation} last year's {Figure(lastYear)}.{cause}";
    }

    private static string Uncertainty(SeriesFigures series)
    {
        string share = series.RelativeMargin is { } relative ? $" ({Percent(relative)})" : "";
        string margin = RoundNumbers.Significant(series.Margin!.Value, digits: 2);
        string level = Wording.Number(series.Level!.Value);
        return $"In a typical {series.Noun}, its {level}% range is about {margin}{share} either way.";
    }

    private static string Surprise(Outlier outlier)
    {
        double gap = Math.Abs(outlier.Value - outlier.Expected);
        string value = RoundNumbers.Within(outlier.Value, gap, leastDigits: 3);
        string expected = RoundNumbers.Within(outlier.Expected, gap, leastDigits: 3);
        string what = outlier.Until is { } until
            ? $"From {outlier.Time} to {until} it averaged {value}"
            : $"A {NameOf(outlier)} to {value} at {outlier.Time}";
        return $"{what}, where about {expected} was expected.";
    }

    private static string Figure(double amount) => RoundNumbers.Significant(amount, digits: 3);
}
