using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Presentation;

namespace Backshift.Seasonality;

/// <summary>Tells people what an adjustment assumed and found.</summary>
internal sealed class AdjustmentSentences(AdjustmentSample sample, ComponentFit fit, SeasonalAdjustmentResult result)
{
    /// <summary>This many of the largest calendar effects are named. More are counted.</summary>
    private const int MostNamed = 3;

    /// <summary>A cycle as the end of a sentence: "the year", or "the cycle of 5 periods".</summary>
    public static string NameOf(double cycle, TimeIndex time)
    {
        if (cycle == time.PeriodsInWeek)
        {
            return "the week";
        }

        if (cycle == time.PeriodsInDay)
        {
            return "the day";
        }

        bool isYear = time.GivenPeriod is null || (time.Grid.ClockStep is null && time.Grid.Cycles.Contains(cycle));
        return isYear ? "the year" : Invariant($"the cycle of {cycle} periods");
    }

    public IEnumerable<string> All(Finding[] outliers) =>
        [.. Seasons(), .. Calendar(), .. Outliers(outliers), .. Tests()];

    private static IEnumerable<string> Outliers(Finding[] outliers) =>
        outliers.Length == 0
            ? []
            : [.. OutlierSentences.Of(outliers), "Outliers do not bend the season, and stay in the adjusted series."];

    private static string Spell(CalendarEffect effect)
    {
        string amount = RoundNumbers.Significant(effect.Effect, digits: 2);
        return $"{Wording.Printable(effect.Name)} ({(effect.Effect > 0 ? "+" : "")}{amount})";
    }

    private string Names(IEnumerable<double> cycles, string conjunction) =>
        Wording.List(cycles.Select(cycle => NameOf(cycle, sample.Time)), conjunction);

    private IEnumerable<string> Seasons()
    {
        bool IsShown(double cycle) =>
            cycle == fit.System.Period || Array.Exists(fit.Groups, group => group.Cycle == cycle);

        double[] shown = Array.FindAll(sample.Cycles.Lengths, IsShown);
        double[] absent = [.. sample.Cycles.Lengths.Except(shown)];
        if (shown.Length > 0)
        {
            yield return $"The series has a season over {Names(shown, "and")}, {Scale()}.";
            yield return Extremes(shown[^1]);
        }

        if (sample.Closures.HasClosedSeason)
        {
            yield return "Times that are nearly always zero are taken as closed. There the season is minus the trend, "
                + "so the adjusted series keeps the level of the open times.";
        }
        else if (absent.Length > 0)
        {
            bool isLeftAlone = !result.HasSeason && result.CalendarEffects.Count == 0;
            string ending = isLeftAlone ? ", and is left as it is." : ".";
            yield return $"The series shows no season over {Names(absent, "or")}{ending}";
        }

        if (sample.Cycles.Unseen.Length > 0)
        {
            yield return $"The data does not cover {Names(sample.Cycles.Unseen, "or")} twice, "
                + "so any season of that length stays in the trend.";
        }
    }

    private string Scale()
    {
        if (sample.GivenTransform != ResponseTransform.None)
        {
            return "which is estimated on the formula's scale and given in the data's units";
        }

        return result.IsMultiplicative
            ? "which is taken as a share of the level: the model is in logarithms"
            : "which is taken to add to the level";
    }

    /// <summary>The highest and the lowest period of the latest cycle that is open.</summary>
    private string Extremes(double cycle)
    {
        // A closed time has all its trend for a season, and a stray zero has none.
        bool IsOpen(int t) => result.Season[t] != -result.Trend[t] && (result.Observed[t], result.Season[t]) != (0, 0);
        int end = Enumerable.Range(0, result.Season.Count).LastOrDefault(IsOpen) + 1;
        int count = Math.Min(end, (int)Math.Round(cycle));
        int first = end - count;
        int[] rows = [.. Enumerable.Range(first, count).Where(IsOpen).DefaultIfEmpty(first)];
        double Size(int t)
        {
            double level = result.Adjusted[t] > 0 ? result.Adjusted[t] : result.Trend[t];
            return result.IsMultiplicative ? result.Season[t] / level : result.Season[t];
        }

        string Spell(int t)
        {
            string amount = result.IsMultiplicative
                ? RoundNumbers.Percent(Size(t))
                : RoundNumbers.Significant(Math.Abs(Size(t)), digits: 3);
            return $"{result.Season.Time.Label(t)} ({(Size(t) < 0 ? "-" : "+")}{amount})";
        }

        return $"Of late the season is highest at {Spell(rows.MaxBy(Size))} and lowest at {Spell(rows.MinBy(Size))}.";
    }

    private IEnumerable<string> Calendar()
    {
        CalendarTerms calendar = sample.Calendar;
        IReadOnlyList<CalendarEffect> effects = result.CalendarEffects;
        bool hasDrift = Array.Exists(fit.Groups, group => group is { Role: ColumnRole.Calendar, IsDrift: true });
        if (effects.Count > 0)
        {
            IEnumerable<CalendarEffect> largest = effects.OrderByDescending(effect => Math.Abs(effect.Effect));
            string named = Wording.List(largest.Take(MostNamed).Select(Spell));
            yield return effects.Count > MostNamed
                ? Invariant($"The calendar part has {effects.Count} effects, above all {named}.")
                : $"The calendar part holds {named}.";
        }
        else if (calendar.Applies && calendar.Learns && result.HasSeason && !hasDrift)
        {
            yield return $"No effect of {(calendar.HasTradingDays ? "trading days or holidays" : "holidays")} shows.";
        }

        ColumnGroup[] days = Array.FindAll(fit.Groups, group => group.Terms is [WeekdayCount, ..]);
        if (days.Length > 0 && !hasDrift && Array.TrueForAll(days, group => group.Level < 1))
        {
            yield return "Trading days are not certain here, and their effects are shrunk to what the data supports.";
        }

        if (hasDrift)
        {
            yield return "The effect of trading days changes over the years, and the calendar part follows it.";
        }

        if (calendar is { HasList: true, Applies: true, UsesList: false })
        {
            yield return "The given holidays show no effect beyond what the season and the other effects hold.";
        }

        if (effects.Count > 0 && calendar.WeeksEndOnDate)
        {
            yield return "Each week is taken to end on its date.";
        }
    }

    private IEnumerable<string> Tests()
    {
        if (result.HasSeason && result.Tests.All(test => test is { PValue: not null, Rejects: false }))
        {
            string what = sample.Calendar.HasTradingDays ? "no season and no trading days" : "no season";
            yield return $"The tests find {what} in the adjusted series.";
        }
    }
}
