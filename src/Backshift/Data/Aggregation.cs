namespace Backshift.Data;

/// <summary>A period of the calendar that rows can be gathered into.</summary>
public enum CalendarUnit
{
    /// <summary>An hour of the clock.</summary>
    Hour,

    /// <summary>A day.</summary>
    Day,

    /// <summary>A week from Monday to Sunday, dated by its Monday.</summary>
    Week,

    /// <summary>A month.</summary>
    Month,

    /// <summary>A quarter.</summary>
    Quarter,

    /// <summary>A year.</summary>
    Year,
}

/// <summary>Gathers rows of single transactions into one row a period, by the local time that each is written in.</summary>
public sealed record Aggregation
{
    private Aggregation(CalendarUnit unit, bool isMean) => (Unit, IsMean) = (unit, isMean);

    /// <summary>The period.</summary>
    public CalendarUnit Unit { get; }

    /// <summary>Whether the rows are averaged, and not summed.</summary>
    public bool IsMean { get; }

    /// <summary>Sums the rows. A period with no row is zero, and one with a missing value is missing.</summary>
    public static Aggregation Sum(CalendarUnit unit) => new(unit, isMean: false);

    /// <summary>Averages the values that are present. A period with none is missing.</summary>
    public static Aggregation Mean(CalendarUnit unit) => new(unit, isMean: true);

    /// <summary>One row for each period from a unit's first to its last; <paramref name="unitOfRow"/> is null for one series.</summary>
    internal (Column[] Columns, TimeColumn Times, int[] UnitOfRow) Apply(Column[] columns, TimeColumn? times, int[]? unitOfRow)
    {
        TimePrecision precision = Unit switch { CalendarUnit.Year => TimePrecision.Year, CalendarUnit.Quarter => TimePrecision.Quarter, CalendarUnit.Month => TimePrecision.Month, _ => TimePrecision.Date };
        if (times is null || times.Precision < precision)
        {
            throw new InputException($"--aggregate {Wording.Kebab(Unit)} needs a time column that tells the {Wording.Kebab(Unit)} of each row{(times is null ? "" : $", but the times look like {times.Label(times.Keys[0])}")}.");
        }

        long step = Unit switch
        {
            CalendarUnit.Hour => TimeSpan.TicksPerHour,
            CalendarUnit.Day => TimeSpan.TicksPerDay,
            CalendarUnit.Week => 7 * TimeSpan.TicksPerDay,
            CalendarUnit.Month => 1,
            CalendarUnit.Quarter => 3,
            _ => 12,
        };
        bool toMonths = times.Precision == TimePrecision.Date && precision != TimePrecision.Date;
        long[] periods = Array.ConvertAll(times.Keys, key => (toMonths ? (12L * new DateTime(key).Year) + new DateTime(key).Month - 1 : key) / step);
        int unitCount = (unitOfRow?.Max() ?? 0) + 1;
        long[] first = new long[unitCount], last = new long[unitCount];
        Array.Fill(first, long.MaxValue);
        for (int i = 0; i < periods.Length; i++)
        {
            int unit = unitOfRow?[i] ?? 0;
            (first[unit], last[unit]) = (Math.Min(first[unit], periods[i]), Math.Max(last[unit], periods[i]));
        }

        var starts = new int[unitCount + 1];
        for (int unit = 0; unit < unitCount; unit++)
        {
            long span = starts[unit] + last[unit] - first[unit] + 1, most = Math.Min(Limits.Periods, 1_000_000 + (1_000L * periods.Length));
            starts[unit + 1] = span <= most ? (int)span : throw new InputException(Invariant($"The aggregated rows span {span} periods, past the limit of {most} for {Wording.Count(periods.Length, "row")}. Look for a mistyped year."));
        }

        int[] targets = [.. periods.Select((period, i) => starts[unitOfRow?[i] ?? 0] + (int)(period - first[unitOfRow?[i] ?? 0]))];
        int[] units = [.. Enumerable.Range(0, unitCount).SelectMany(unit => Enumerable.Repeat(unit, starts[unit + 1] - starts[unit]))];
        long[] keys = [.. units.Select((unit, row) => (first[unit] + row - starts[unit]) * step)];
        return (Array.ConvertAll(columns, column => Gather(column, targets, keys.Length)), new TimeColumn(precision, keys), units);
    }

    private Column Gather(Column column, int[] targets, int length)
    {
        // The sum of a year or a row number would mean nothing.
        bool averages = IsMean || column.Role == ColumnRole.Index;
        double[] sums = new double[length], counts = new double[length];
        for (int i = 0; i < targets.Length; i++)
        {
            if (!averages || !double.IsNaN(column.Values[i]))
            {
                sums[targets[i]] += column.Values[i];
                counts[targets[i]]++;
            }
        }

        for (int i = 0; i < length && averages; i++)
        {
            sums[i] /= counts[i];
        }

        return column with { Values = sums, BadRow = targets[column.BadRow] };
    }
}
