using Backshift.Numerics;

namespace Backshift.Data;

/// <summary>
/// Makes a table of raw rows: sorts them, refuses a repeated time, infers the calendar and adds the absent periods.
/// </summary>
internal static class TableAssembly
{
    /// <summary>
    /// One series of rows. With no <paramref name="times"/> they are numbered as they stand. The arrays are taken, not
    /// copied.
    /// </summary>
    public static Table Series(Column[] columns, TimeColumn? times, int rowCount)
    {
        if (times is null || rowCount == 0)
        {
            return new Table(TimeIndex.Count(rowCount), columns, units: null);
        }

        // The row that has each time in order; null where they are in order already.
        int[]? order = null;
        if (FirstNotRising(times.Keys) >= 0)
        {
            order = [.. Enumerable.Range(0, rowCount)];
            times = Sort(times, order);
        }

        (TimeGrid grid, int[] positions) = CalendarInference.Infer(times);
        var time = new TimeIndex(grid, start: 0, length: positions[^1] + 1);
        if (order is null && time.Length == rowCount)
        {
            return new Table(time, columns, units: null);
        }

        var targets = new int[rowCount];
        for (int i = 0; i < rowCount; i++)
        {
            int row = order is null ? i : order[i];
            targets[row] = positions[i];
        }

        return new Table(time, Scatter(columns, targets, time.Length), units: null);
    }

    /// <summary>
    /// A panel, in which row i belongs to the unit names[unitOfRow[i]]. Units are sorted by name, so that the order of
    /// the rows cannot matter.
    /// </summary>
    public static Table Panel(Column[] columns, TimeColumn? times, string[] names, int[] unitOfRow)
    {
        if (unitOfRow.Length == 0)
        {
            return Series(columns, times: null, rowCount: 0);
        }

        bool isUndated = times is null;
        times ??= NumberWithinUnits(unitOfRow, names.Length);
        long[] distinct = [.. times.Keys.Distinct().Order()];
        (TimeGrid grid, int[] positions) = CalendarInference.Infer(times with { Keys = distinct });
        int[] periods = Array.ConvertAll(times.Keys, key => positions[Array.BinarySearch(distinct, key)]);
        (Units units, int[] rowOfPeriodZero) = StackUnits(names, unitOfRow, periods);

        int rowCount = units.Starts[^1];
        var isTaken = new bool[rowCount];
        var targets = new int[periods.Length];
        for (int row = 0; row < targets.Length; row++)
        {
            int target = rowOfPeriodZero[unitOfRow[row]] + periods[row];
            if (isTaken[target])
            {
                string unit = Wording.Quote(names[unitOfRow[row]]);
                throw new InputException($"The time {times.Label(times.Keys[row])} is repeated in the unit {unit}.");
            }

            isTaken[target] = true;
            targets[row] = target;
        }

        var time = new TimeIndex(grid, start: 0, length: positions[^1] + 1);
        return new Table(time, Scatter(columns, targets, rowCount), units with { AreUndated = isUndated });
    }

    /// <summary>The times in order, which must be distinct. The <paramref name="rows"/> are sorted with them.</summary>
    private static TimeColumn Sort(TimeColumn times, int[] rows)
    {
        long[] sorted = [.. times.Keys];
        Array.Sort(sorted, rows);
        int repeat = FirstNotRising(sorted);
        if (repeat >= 0)
        {
            throw new InputException(
                $"The time {times.Label(sorted[repeat])} is repeated. "
                    + ClockChangeAdvice(times, sorted, repeat)
                    + Message.Of($"Remove the repeat, give {Setting.IdColumn} if the rows hold several series, ")
                    + Message.Of($"sum or average single transactions with {Setting.Aggregation}, ")
                    + Message.Of($"or take the rows as consecutive with {TimeAdvice.NoTime}.")
            );
        }

        return times with
        {
            Keys = sorted,
        };
    }

    /// <summary>Offers a time zone where rare repeats start at night, as when the clocks go back.</summary>
    private static Message ClockChangeAdvice(TimeColumn times, long[] sorted, int repeat)
    {
        const double LargestShareRepeated = 0.1;
        const long Day = TimeSpan.TicksPerDay;
        bool areLocalTimes =
            times is { Precision: TimePrecision.Date, Offset: null } && sorted.Any(key => key % Day != 0);
        bool isAtNight = sorted[repeat] % Day / TimeSpan.TicksPerHour is >= 23 or <= 3;
        bool areRare = sorted.Length - sorted.Distinct().Count() <= 1 + (LargestShareRepeated * sorted.Length);
        if (!areLocalTimes || !isAtNight || !areRare)
        {
            return "";
        }

        return Message.Of($"If the clocks went back then, name the zone with {Setting.TimeZone}. ");
    }

    private static int FirstNotRising(long[] keys)
    {
        for (int i = 1; i < keys.Length; i++)
        {
            if (keys[i] <= keys[i - 1])
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Numbers the rows of each unit from 1, as they stand.</summary>
    private static TimeColumn NumberWithinUnits(int[] unitOfRow, int unitCount)
    {
        var rowsSoFar = new int[unitCount];
        var numbers = new long[unitOfRow.Length];
        for (int row = 0; row < numbers.Length; row++)
        {
            int unit = unitOfRow[row];
            rowsSoFar[unit]++;
            numbers[row] = rowsSoFar[unit];
        }

        return new TimeColumn(TimePrecision.Count, numbers);
    }

    /// <summary>
    /// Stacks the units that have rows, each from its first period to its last. For each of the names, it also gives
    /// the row at which that unit would have period 0.
    /// </summary>
    private static (Units Units, int[] RowOfPeriodZero) StackUnits(string[] names, int[] unitOfRow, int[] periods)
    {
        const int NoRows = int.MaxValue;
        var first = new int[names.Length];
        var last = new int[names.Length];
        Array.Fill(first, NoRows);
        for (int row = 0; row < periods.Length; row++)
        {
            int unit = unitOfRow[row];
            first[unit] = Math.Min(first[unit], periods[row]);
            last[unit] = Math.Max(last[unit], periods[row]);
        }

        IEnumerable<int> withRows = Enumerable.Range(0, names.Length).Where(unit => first[unit] != NoRows);
        int[] order = [.. withRows.OrderBy(unit => names[unit], StringComparer.Ordinal)];
        var starts = new int[order.Length + 1];
        var rowOfPeriodZero = new int[names.Length];
        for (int place = 0; place < order.Length; place++)
        {
            int unit = order[place];
            rowOfPeriodZero[unit] = starts[place] - first[unit];
            int end = rowOfPeriodZero[unit] + last[unit] + 1;
            starts[place + 1] = Units.CheckRowCount(end);
        }

        string[] sortedNames = Array.ConvertAll(order, unit => names[unit]);
        int[] firstPeriods = Array.ConvertAll(order, unit => first[unit]);
        return (new Units(sortedNames, starts, firstPeriods), rowOfPeriodZero);
    }

    /// <summary>Moves row i of each column to the row targets[i], and leaves the other rows missing.</summary>
    private static Column[] Scatter(Column[] columns, int[] targets, int rowCount) =>
        Array.ConvertAll(columns, column => Scatter(column, targets, rowCount));

    private static Column Scatter(Column column, int[] targets, int rowCount)
    {
        double[] values = Vectors.Filled(rowCount, double.NaN);
        for (int row = 0; row < column.Values.Length; row++)
        {
            values[targets[row]] = column.Values[row];
        }

        return column with
        {
            Values = values,
            BadRow = targets[column.BadRow],
        };
    }
}
