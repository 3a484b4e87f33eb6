using Backshift.Data;
using Backshift.Parsing;
using Backshift.Presentation;

namespace Backshift.Files;

/// <summary>
/// The rows of a table's sample as they were read: sorted, on their calendar, and with plain numbers.
/// </summary>
internal static class TidyRows
{
    /// <summary>People are shown this many rows from each end, of this many columns.</summary>
    private const int RowsAtEachEnd = 5;
    private const int ColumnsShown = 8;

    /// <summary>The rows that lie in a table's sample.</summary>
    public static int[] InSample(Table table)
    {
        bool Holds(int row) => table.PeriodOf(row) >= table.Sample.Start && table.PeriodOf(row) < table.Sample.End;
        return [.. Enumerable.Range(0, table.RowCount).Where(Holds)];
    }

    /// <summary>Every row, for programs. A cell that is not a number is given as it was written.</summary>
    public static TableSection All(Table table)
    {
        int[] rows = InSample(table);
        IEnumerable<TableColumn> columns = Columns(table, rows).Select(column => column with { Label = "" });
        return new TableSection("rows", "", rows.Length, [.. columns]) { Precedence = TablePrecedence.TidyRows };
    }

    /// <summary>The first and last rows, for people.</summary>
    public static TableSection Ends(Table table, string? id)
    {
        int[] all = InSample(table);
        bool isCut = all.Length > (2 * RowsAtEachEnd) + 1;
        int[] rows = isCut ? [.. all[..(RowsAtEachEnd + 1)], .. all[^RowsAtEachEnd..]] : all;
        TableColumn WithGap(TableColumn column, int place)
        {
            Cell gap = place == 0 ? "..." : default(Cell);
            return column with { At = i => isCut && i == RowsAtEachEnd ? gap : column.At(i) };
        }

        string heading = id is null ? "First and last rows" : $"First and last rows of {Wording.Quote(id)}";
        return new TableSection("", heading, rows.Length, [.. Columns(table, rows).Take(ColumnsShown).Select(WithGap)]);
    }

    private static IEnumerable<TableColumn> Columns(Table table, int[] rows)
    {
        HashSet<string> taken = ["id"];
        TableColumn Named(string name, Func<int, Cell> at)
        {
            string key = name;
            for (int copy = 2; !taken.Add(key); copy++)
            {
                key = Invariant($"{name}_{copy}");
            }

            return new TableColumn(key, name, i => at(rows[i])) { IsUsersName = true };
        }

        if (table.Units is { } units)
        {
            yield return Named("unit", row => units.Names[units.UnitOf(row)]);
        }

        yield return Named("time", row => table.Time.Label(table.PeriodOf(row)));
        foreach (Column column in table.Columns.Where(IsShown))
        {
            yield return Named(column.Name, row => CellOf(column, row));
        }
    }

    /// <summary>The parts of the time are in its label, and text that was not kept has nothing to show.</summary>
    private static bool IsShown(Column column) =>
        column.Role switch
        {
            ColumnRole.Index => TimeNames.Within(column.Name) == TimeName.None
                && column.Name != ColumnLookup.DefaultName(0),
            ColumnRole.Text => column.Levels is not null || column.BadText is null,
            _ => true,
        };

    private static Cell CellOf(Column column, int row)
    {
        if (column.Levels is not null)
        {
            string? text = column.IsEmptyAt(row) ? null : column.Levels[(int)column.Values[row]];
            return text;
        }

        return column.BadText is not null && row == column.BadRow ? column.BadText : (Cell)column.Values[row];
    }
}
