using System.CommandLine;
using Backshift.Data;

namespace Backshift.Cli;

/// <summary>The options that gather rows into periods.</summary>
internal sealed class AggregationOptions
{
    private readonly TextOption aggregate = new(
        "--aggregate",
        "UNIT[:mean]",
        "Sum the rows, or average them, to each minute, 15min, hour, day, week, month, quarter or year"
    );
    private readonly TextOption partialPeriods = new(
        "--partial",
        "drop|keep",
        "What --aggregate does with a period that is only partly covered (default: drop)"
    );

    public Option[] All => [aggregate, partialPeriods];

    /// <summary>The aggregation asked for, or null where each row is a period.</summary>
    public Aggregation? Read(ParseResult parsed)
    {
        parsed.RefuseWithout(aggregate, partialPeriods);
        string? text = parsed.GetValue(aggregate);
        if (text is null)
        {
            return null;
        }

        PartialPeriods rule = parsed.GetValue(partialPeriods) switch
        {
            null or "drop" => PartialPeriods.Drop,
            "keep" => PartialPeriods.Keep,
            _ => throw new InputException($"{partialPeriods.Name} takes {partialPeriods.HelpName}."),
        };
        return Parse(text) with { Partial = rule };
    }

    private static Aggregation Parse(string text)
    {
        string[] parts = text.Split(':');
        int? minutes = parts[0].EndsWith("min", StringComparison.Ordinal)
            ? OptionValues.DigitsOrNull(parts[0][..^"min".Length])
            : null;
        CalendarUnit unit = parts[0] switch
        {
            "minute" => CalendarUnit.Minute,
            _ when minutes is not null => CalendarUnit.Minute,
            "hour" => CalendarUnit.Hour,
            "day" => CalendarUnit.Day,
            "week" => CalendarUnit.Week,
            "month" => CalendarUnit.Month,
            "quarter" => CalendarUnit.Quarter,
            "year" => CalendarUnit.Year,
            _ => throw Refusal(),
        };
        Aggregation aggregation = parts switch
        {
            [_] or [_, "sum"] => Aggregation.Sum(unit),
            [_, "mean"] => Aggregation.Mean(unit),
            _ => throw Refusal(),
        };
        return aggregation with { Minutes = minutes ?? 1 };
    }

    private static InputException Refusal() =>
        new(
            "--aggregate takes minute, some minutes such as 15min, hour, day, week, month, quarter or year, "
                + "followed by :mean for averages in place of sums."
        );
}
