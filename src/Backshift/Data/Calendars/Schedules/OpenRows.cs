using Backshift.Numerics;

namespace Backshift.Data;

/// <summary>Moves the rows of one series onto a calendar of open periods.</summary>
internal static class OpenRows
{
    private const int NoRow = -1;

    /// <summary>
    /// The table on another calendar, without its rows at closed times. Of an hour that the clock repeats, the later
    /// values are kept. In one that it skips, the response is missing and the other columns keep their last values.
    /// </summary>
    /// <param name="table">The rows, which have dates. Any that has a value must lie on a slot of the week.</param>
    /// <param name="grid">The calendar.</param>
    /// <param name="response">The name of the response's column.</param>
    public static Table Move(Table table, TimeGrid grid, string response)
    {
        Placement[] places = [.. Enumerable.Range(0, table.RowCount).Select(row => Locate(table, row, grid))];
        long FirstFrom(int row) => places[row].Position + (places[row].IsOnCalendar ? 0 : 1);

        long start = Enumerable.Range(0, places.Length).Min(FirstFrom);
        long end = places.Max(place => place.Position) + 1;
        var time = new TimeIndex(grid, (int)start, (int)Math.Min(int.MaxValue, end - start))
        {
            SourceOffset = table.Time.SourceOffset,
        };
        int[] targets = Array.ConvertAll(places, place => place.IsOnCalendar ? (int)(place.Position - start) : NoRow);
        int[] skipped = grid.FollowsLocalClock ? SkippedPeriods(time) : [];
        Column Moved(Column column)
        {
            bool isResponse = column.Name.Equals(response, StringComparison.OrdinalIgnoreCase);
            double[] values = Scatter(column.Values, targets, time.Length, isResponse ? [] : skipped);
            int badRow = column.BadText is null ? 0 : (int)(FirstFrom(column.BadRow) - start);
            return column with { Values = values, BadRow = badRow };
        }

        (int first, int afterLast) = table.Sample;
        int sampleStart = first < places.Length ? (int)(FirstFrom(first) - start) : time.Length;
        int sampleEnd = afterLast > 0 ? (int)(places.Take(afterLast).Max(place => place.Position) + 1 - start) : 0;
        return new Table(time, Array.ConvertAll(table.Columns, Moved), units: null, (sampleStart, sampleEnd))
        {
            Notices = table.Notices,
            Source = table.Source,
        };
    }

    private static Placement Locate(Table table, int row, TimeGrid grid) =>
        grid.Locate(table.Time.Grid, (long)table.Time.Start + row)!.Value;

    private static int[] SkippedPeriods(TimeIndex time) =>
        [.. Enumerable.Range(0, time.Length).Where(t => t > 0 && time.Grid.Zone!.Showing(time.KeyAt(t)).Length == 0)];

    private static double[] Scatter(double[] source, int[] targets, int length, int[] held)
    {
        double[] values = Vectors.Filled(length, double.NaN);
        for (int row = 0; row < source.Length; row++)
        {
            if (targets[row] != NoRow && !double.IsNaN(source[row]))
            {
                values[targets[row]] = source[row];
            }
        }

        foreach (int period in held)
        {
            values[period] = values[period - 1];
        }

        return values;
    }
}
