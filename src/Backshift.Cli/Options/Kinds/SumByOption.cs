using System.CommandLine;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The periods by which a forecast is summed.</summary>
internal sealed class SumByOption : Option<string?>, IHasTraits
{
    public SumByOption()
        : base("--sum-by")
    {
        HelpName = "UNIT[:START]";
        Description = "Sum each week, month, quarter or year, with what has happened of it; year:7 starts in July";
    }

    public OptionTraits Traits => OptionTraits.AddsTable;

    /// <summary>The periods asked for; null where the option is absent.</summary>
    public SumPeriod? Read(ParseResult parsed) =>
        parsed.GetValue(this)?.ToLowerInvariant().Split(':') switch
        {
            null => null,
            ["week"] => new SumPeriod(CalendarUnit.Week),
            ["week", var day] => new SumPeriod(CalendarUnit.Week) { FirstDay = Day(day) },
            ["month"] => new SumPeriod(CalendarUnit.Month),
            ["quarter"] => new SumPeriod(CalendarUnit.Quarter),
            ["quarter", var month] => new SumPeriod(CalendarUnit.Quarter) { FirstMonth = Month(month) },
            ["year"] => new SumPeriod(CalendarUnit.Year),
            ["year", var month] => new SumPeriod(CalendarUnit.Year) { FirstMonth = Month(month) },
            _ => throw Refusal(),
        };

    /// <summary>Days are numbered as in ISO 8601, from 1 for Monday to 7 for Sunday.</summary>
    private static DayOfWeek Day(string text)
    {
        string[] days = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
        return (DayOfWeek)(Place(text, days) % days.Length);
    }

    private static int Month(string text) =>
        Place(text, "january february march april may june july august september october november december".Split(' '));

    /// <summary>The place from 1 of a name, given in full, by its first three letters or as that number.</summary>
    private static int Place(string text, string[] names)
    {
        int named = Array.FindIndex(names, name => text == name || text == name[..3]) + 1;
        int place = OptionValues.DigitsOrNull(text) ?? named;
        if (place < 1 || place > names.Length)
        {
            throw Refusal();
        }

        return place;
    }

    private static InputException Refusal() =>
        new(
            "--sum-by takes week, month, quarter or year. A year or quarter may name the year's first month, as in "
                + "year:7 or year:july, and a week its first day, as in week:sunday."
        );
}
