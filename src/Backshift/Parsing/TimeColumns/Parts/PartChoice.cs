namespace Backshift.Parsing;

/// <summary>What one column may add to a coarser time, by its name and by the numbers in its first rows.</summary>
internal sealed class PartChoice
{
    private const int MostDaysInMonth = 31;
    private const int MostWeeksInYear = 53;
    private const int HoursInDay = 24;

    /// <summary>Half-hours, quarters of an hour, and periods of ten and five minutes.</summary>
    private static readonly int[] IntervalsInHour = [2, 4, 6, 12];

    private readonly TimeEvidence coarse;
    private readonly int column;
    private readonly string name;
    private readonly List<Row> rows;

    // The range of the cells that are whole numbers.
    private readonly int least = int.MaxValue;
    private readonly int most = TimePart.NoNumber;

    /// <param name="coarse">The time so far.</param>
    /// <param name="column">The column's place in a row.</param>
    /// <param name="name">Its name.</param>
    /// <param name="sample">The first rows.</param>
    public PartChoice(TimeEvidence coarse, int column, string name, List<Row> sample)
    {
        this.coarse = coarse;
        this.column = column;
        this.name = name;
        rows = sample.FindAll(row => coarse.Reader.Read(row).IsTime);
        foreach (Row row in rows)
        {
            int number = TimePart.NumberIn(row[column]);
            least = number == TimePart.NoNumber ? least : Math.Min(least, number);
            most = Math.Max(most, number);
        }
    }

    private bool AreYears =>
        coarse.Meaning == NumericTime.Year
        || Array.TrueForAll(coarse.Times, time => time.Form == TimeForm.Year || time.Has(TimeHints.MaybeTwoYears));

    private bool HasTimeOfDay =>
        Array.Exists(coarse.Times, time => time.HasDay && time.Key % TimeSpan.TicksPerDay != 0);

    private bool MayBeDays => coarse.Meaning is NumericTime.None or NumericTime.Serial or NumericTime.CompactDate;

    /// <summary>The parts that the column may be. Of two that fit as many rows, the first is to be taken.</summary>
    /// <param name="said">What the column's name says.</param>
    /// <param name="isTrusted">Whether it is known to be a part, so that bare numbers need no other sign.</param>
    public TimePart[] Candidates(TimeName said, bool isTrusted) =>
        said switch
        {
            TimeName.Year => [],
            _ when PartNames.NamesDayOfYear(name) => [Part(PartUnit.DayOfYear)],
            TimeName.Quarter => [Part(PartUnit.Quarter)],
            TimeName.Month => [Part(PartUnit.Month)],
            TimeName.Week => [Part(PartUnit.Week)],
            TimeName.Day => [Part(AreYears && most > MostDaysInMonth ? PartUnit.DayOfYear : PartUnit.Day)],
            TimeName.Hour => OfDay(isTrusted: true),
            TimeName.Minute => [Part(PartUnit.Minute)],
            _ when AreYears => OfYear(),
            _ when coarse.Times is [{ Form: TimeForm.Month }, ..] => isTrusted ? [Part(PartUnit.Day)] : [],
            _ when HasTimeOfDay => OfHour(isTrusted),
            _ => OfDay(isTrusted),
        };

    private TimePart Part(PartUnit unit) => new(column, name, unit);

    private TimePart[] OfYear()
    {
        if (most >= MostWeeksInYear - 1)
        {
            return [Part(most > MostWeeksInYear ? PartUnit.DayOfYear : PartUnit.Week)];
        }

        // Numbers that stop at 4 are known for quarters only if another year follows.
        bool isOneYear = Array.TrueForAll(coarse.Times, year => year == coarse.Times[0]);
        return isOneYear
            ? [Part(PartUnit.Month), Part(PartUnit.Quarter)]
            : [Part(PartUnit.Quarter), Part(PartUnit.Month)];
    }

    private TimePart[] OfDay(bool isTrusted)
    {
        if (!MayBeDays || HasTimeOfDay || rows.Count == 0)
        {
            return [];
        }

        if (AreRanges())
        {
            return [Part(PartUnit.ClockRange)];
        }

        int perHour = PartNames.NamesHalfHour(name) ? 2 : Array.Find(IntervalsInHour, FillDay);
        if (perHour > 0 && most != TimePart.NoNumber)
        {
            return
            [
                new TimePart(
                    column,
                    name,
                    PartUnit.Interval,
                    TimeSpan.TicksPerHour / perHour,
                    Zero: Math.Min(least, 1)
                ),
            ];
        }

        if (most > TimePart.MostHours * IntervalsInHour[^1])
        {
            return [Part(most > 100 * HoursInDay ? PartUnit.LongClockDigits : PartUnit.ClockDigits)];
        }

        bool areHours = isTrusted || FillDay(perHour: 1) || rows[0][column].Contains(':');
        return areHours ? [Part(PartUnit.Hour)] : [];
    }

    /// <summary>Whether the numbers run through a day, give or take the hour by which the clocks change.</summary>
    private bool FillDay(int perHour) => least <= 1 && Math.Abs(most - (HoursInDay * perHour)) <= perHour;

    /// <summary>
    /// In 13:00-14:00 the end could be an offset from UTC, but an offset does not change on every row.
    /// </summary>
    private bool AreRanges()
    {
        const int MostOffsets = 2;
        string EndOf(Row row) => row[column][TimePart.StartOfRange(row[column]).Length..].ToString();

        return !TimePart.StartOfRange(rows[0][column]).IsEmpty
            && (rows[0][column].Contains(' ') || rows.Select(EndOf).Distinct().Count() > MostOffsets);
    }

    private TimePart[] OfHour(bool isTrusted)
    {
        if (PartNames.NamesSecond(name))
        {
            return [Part(PartUnit.Second)];
        }

        if (least != 1 || !IntervalsInHour.Contains(most))
        {
            return isTrusted ? [Part(PartUnit.Minute)] : [];
        }

        // An hour that is named by its end has its last interval there.
        bool hoursAreEnds = Array.Exists(coarse.Times, time => time.Has(TimeHints.EndOfDay));
        return
        [
            new TimePart(column, name, PartUnit.Interval, TimeSpan.TicksPerHour / most, Zero: hoursAreEnds ? most : 1),
        ];
    }
}
