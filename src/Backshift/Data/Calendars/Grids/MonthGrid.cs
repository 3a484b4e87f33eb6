using System.Globalization;
using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>Periods that are whole months apart.</summary>
/// <param name="Origin">The number (see <see cref="Months"/>) of the month at position 0.</param>
/// <param name="Step">The months from one period to the next.</param>
/// <param name="Precision">How finely a period is labelled.</param>
/// <param name="Day">The day of the month that dates a period. A month that lacks it takes its last.</param>
internal sealed record MonthGrid(int Origin, int Step, TimePrecision Precision, int Day) : TimeGrid
{
    /// <summary>The <see cref="Day"/> of periods that are dated by the ends of their months.</summary>
    public const int LastDay = 31;

    public const string SavedKind = "months";

    /// <summary>The months of the years 0 to 9999.</summary>
    private const int MostMonths = 120_000;

    public override Frequency Frequency
    {
        get
        {
            if (Step % Months.InYear == 0)
            {
                return Frequency.Yearly;
            }

            return Step % Months.InQuarter == 0 ? Frequency.Quarterly : Frequency.Monthly;
        }
    }

    public override double[] Cycles => Step < Months.InYear && Months.InYear % Step == 0 ? [Months.InYear / Step] : [];

    public override string Spacing =>
        Frequency switch
        {
            Frequency.Yearly => Every(Step / Months.InYear, "year", "yearly"),
            Frequency.Quarterly => Every(Step / Months.InQuarter, "quarter", "quarterly"),
            _ => Every(Step, "month", "monthly"),
        };

    public override int? MonthStep => Step;

    public override bool NamesYearsOrQuarters => Precision < TimePrecision.Month;

    /// <summary>The label of the year, quarter or month that holds a numbered month.</summary>
    public static string Spell(long month, TimePrecision precision) =>
        new MonthGrid((int)month, Step: 1, precision, Day: 1).Label(0);

    public static MonthGrid Load(DocumentNode saved)
    {
        int origin = saved.Integer("origin", 0, MostMonths);
        int step = saved.Integer("step", 1, MostMonths);
        TimePrecision precision = saved.Choice<TimePrecision>("precision");
        int day = saved.Integer("day", 1, LastDay);
        return new MonthGrid(origin, step, precision, day);
    }

    public override DocumentNode Save() =>
        new()
        {
            { "kind", SavedKind },
            { "origin", Origin },
            { "step", Step },
            { "precision", Wording.Kebab(Precision) },
            { "day", Day },
        };

    public override long Key(long position)
    {
        long number = MonthAt(position);
        if (number / Months.InYear is < 1 or > Months.LastYear)
        {
            throw OutsideDates();
        }

        int year = Months.Year(number);
        int month = Months.MonthOfYear(number);
        int day = Math.Min(Day, DateTime.DaysInMonth(year, month));
        return new DateTime(year, month, day).Ticks;
    }

    public override string Label(long position)
    {
        (long year, long monthsBefore) = Math.DivRem(MonthAt(position), Months.InYear);
        long month = monthsBefore + 1;
        long quarter = (monthsBefore / Months.InQuarter) + 1;
        return Precision switch
        {
            TimePrecision.Year => Wording.Integer(year),
            TimePrecision.Quarter => string.Create(CultureInfo.InvariantCulture, $"{year:0000}-Q{quarter}"),
            TimePrecision.Month => string.Create(CultureInfo.InvariantCulture, $"{year:0000}-{month:00}"),
            _ => Format(Key(position), DatePattern),
        };
    }

    public override long Ordinal(long position) => (Origin / Step) + position;

    /// <summary>Holds past the year 9999 too, where periods have labels but no dates.</summary>
    public override long MonthAt(long position) => Origin + (position * Step);

    public override long? YearAt(long position) =>
        Precision == TimePrecision.Year ? Months.Year(MonthAt(position)) : null;

    public override Placement? Locate(TimeGrid source, long position)
    {
        long key = source.MomentAt(position).Local;
        if (source.Frequency == Frequency.Count)
        {
            return Precision == TimePrecision.Year ? Placement.At((Months.InYear * key) - Origin, Step) : null;
        }

        long month = Months.At(key);
        if (!NamesYearsOrQuarters && !source.NamesYearsOrQuarters)
        {
            return Placement.At(month - Origin, Step);
        }

        // A quarter or year is the same period whichever of its months dates it.
        int unit = Frequency switch
        {
            Frequency.Yearly => Months.InYear,
            Frequency.Quarterly => Months.InQuarter,
            _ => 1,
        };
        long units = (month / unit) - (Origin / unit);
        return Placement.At(units * unit, Step);
    }
}
