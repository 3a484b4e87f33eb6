using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>Tells people what the days of the calendar do.</summary>
internal static class DaySentences
{
    /// <summary>This many of the largest effects are named. More are counted.</summary>
    private const int MostNamed = 3;

    public static IEnumerable<string> Of(DayEvent[] events, bool hasList)
    {
        DayEvent[] own =
        [
            .. events.Where(found => !found.IsPooled).OrderByDescending(found => Math.Abs(found.Report.Effect)),
        ];
        if (own.Length > 0)
        {
            string named = Wording.List(own.Take(MostNamed).Select(found => $"{Name(found)} ({Size(found)})"));
            yield return own.Length > MostNamed
                ? Invariant($"The calendar has {own.Length} effects, above all {named}.")
                : $"The forecast allows for {named}.";
        }

        DayEvent[] pooled = Array.FindAll(events, found => found.IsPooled);
        if (pooled.Length > 0)
        {
            string subject =
                pooled.Length == 1 ? $"{Name(pooled[0])} was" : Invariant($"{pooled.Length} given holidays were");
            string verb = pooled.Length == 1 ? "takes" : "take";
            string usual = $"the usual effect of the given days ({Size(pooled[0])})";
            yield return $"{subject} seen once or never, and {verb} {usual}.";
        }

        if (hasList && !Array.Exists(events, found => found.Rule is ListedDays))
        {
            yield return "The history confirms no effect of the given holidays, so the forecast gives them none.";
        }
    }

    private static string Name(DayEvent found)
    {
        string name = Wording.Printable(found.Report.Name);
        bool isPhrase = found.Rule is not (ListedDays or FixedDate) && (found.IsMonthly || char.IsLower(name, 0));
        return isPhrase ? $"the {name}" : name;
    }

    private static string Size(DayEvent found)
    {
        if (found.IsClosed)
        {
            return "always zero";
        }

        double effect = found.Report.Effect;
        string size = double.IsNaN(found.Share)
            ? RoundNumbers.Significant(Math.Abs(effect), digits: 2)
            : RoundNumbers.Percent(found.Share);
        return $"{size} {(effect < 0 ? "lower" : "higher")}";
    }
}
