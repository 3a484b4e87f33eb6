using Backshift.Numerics;

namespace Backshift.Data;

/// <summary>Makes a table of raw rows: sorts them, refuses a repeated time, infers the calendar and adds the absent periods.</summary>
internal static class TableAssembly
{
    /// <summary>One series of rows. With no <paramref name="times"/> they are numbered as they stand. The arrays are taken, not copied.</summary>
    public static Table Series(Column[] columns, TimeColumn? times, int rowCount)
    {
        if (times is null || rowCount == 0)
        {
            return new Table(TimeIndex.Count(rowCount), columns, units: null);
        }

        int[]? order = null;
        if (FirstNotRising(times.Keys) >= 0)
        {
            long[] sorted = [.. times.Keys];
            order = [.. Enumerable.Range(0, rowCount)];
            Array.Sort(sorted, order);
            times = times with { Keys = sorted };
            if (FirstNotRising(sorted) is >= 0 and var repeat)
            {
                throw new InputException(
                    $"The time {times.Label(sorted[repeat])} is repeated. Remove the repeat, give --id if the rows hold several series, sum or average single transactions with --aggregate, or take the rows as consecutive with --time none."
                );
            }
        }

        (TimeGrid grid, int[] positions) = CalendarInference.Infer(times);
        var time = new TimeIndex(grid, 0, positions[^1] + 1);
        if (order is null && time.Length == rowCount)
        {
            return new Table(time, columns, units: null);
        }

        var targets = new int[rowCount];
        for (int i = 0; i < rowCount; i++)
        {
            targets[order?[i] ?? i] = positions[i];
        }

        return new Table(time, Scatter(columns, targets, time.Length), units: null);
    }

    /// <summary>A panel, in which row i belongs to the unit names[unitOfRow[i]]. Units are sorted by name, so that the order of rows cannot matter.</summary>
    public static Table Panel(Column[] columns, TimeColumn? times, string[] names, int[] unitOfRow)
    {
        if (unitOfRow.Length == 0)
        {
            return Series(columns, null, 0);
        }

        var seen = new int[names.Length];
        times ??= new TimeColumn(TimePrecision.Count, Array.ConvertAll(unitOfRow, unit => (long)++seen[unit]));
        long[] distinct = [.. times.Keys.Distinct().Order()];
        (TimeGrid grid, int[] positions) = CalendarInference.Infer(times with { Keys = distinct });
        int[] periods = Array.ConvertAll(times.Keys, key => positions[Array.BinarySearch(distinct, key)]);

        int[] first = new int[names.Length],
            last = new int[names.Length];
        Array.Fill(first, int.MaxValue);
        for (int i = 0; i < periods.Length; i++)
        {
            first[unitOfRow[i]] = Math.Min(first[unitOfRow[i]], periods[i]);
            last[unitOfRow[i]] = Math.Max(last[unitOfRow[i]], periods[i]);
        }

        int[] order =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(unit => first[unit] != int.MaxValue)
                .OrderBy(unit => names[unit], StringComparer.Ordinal),
        ];
        int[] starts = new int[order.Length + 1],
            offsets = new int[names.Length];
        for (int u = 0; u < order.Length; u++)
        {
            offsets[order[u]] = starts[u] - first[order[u]];
            starts[u + 1] = Limits.Check(
                "The number of periods of all units together",
                starts[u] + last[order[u]] - first[order[u]] + 1,
                0,
                Limits.Periods
            );
        }

        var taken = new bool[starts[^1]];
        var targets = new int[periods.Length];
        for (int i = 0; i < periods.Length; i++)
        {
            int row = targets[i] = offsets[unitOfRow[i]] + periods[i];
            taken[row] = !taken[row]
                ? true
                : throw new InputException(
                    $"The time {times.Label(times.Keys[i])} is repeated in the unit {Wording.Quote(names[unitOfRow[i]])}."
                );
        }

        var units = new Units(
            Array.ConvertAll(order, unit => names[unit]),
            starts,
            Array.ConvertAll(order, unit => first[unit])
        );
        return new Table(new TimeIndex(grid, 0, positions[^1] + 1), Scatter(columns, targets, starts[^1]), units);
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

    private static Column[] Scatter(Column[] columns, int[] targets, int rowCount) =>
        Array.ConvertAll(columns, column =>
        {
            double[] values = Vectors.Filled(rowCount, double.NaN);
            for (int i = 0; i < column.Values.Length; i++)
            {
                values[targets[i]] = column.Values[i];
            }

            return column with
            {
                Values = values,
                BadRow = targets[column.BadRow],
            };
        });
}
