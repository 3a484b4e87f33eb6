using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Divides a table that is too wide into panels, each of which starts with the columns that name its rows.
/// </summary>
internal static class ColumnPanels
{
    /// <summary>The first column, and the second too where it is text that tells rows of one name apart.</summary>
    public static int KeyCount(ShownTable table)
    {
        if (table.Columns is not [ShownColumn first, { IsNumeric: false }, _, ..])
        {
            return 1;
        }

        return first.Cells.Distinct().Count() < first.Cells.Length ? 2 : 1;
    }

    /// <summary>The fewest panels that fit, as even as they can be. Each has at least one column of its own.</summary>
    public static List<T[]> Divide<T>(T[] columns, int keys, Func<T[], bool> fits)
    {
        List<T[]> panels = Fill(columns, keys, fits);
        int evenShare = (int)Math.Ceiling((double)(columns.Length - keys) / panels.Count);
        List<T[]> even = Fill(columns, keys, panel => panel.Length - keys <= evenShare && fits(panel));
        return even.Count == panels.Count ? even : panels;
    }

    private static List<T[]> Fill<T>(T[] columns, int keys, Func<T[], bool> fits)
    {
        List<T[]> panels = [columns[..keys]];
        foreach (T column in columns[keys..])
        {
            T[] longer = [.. panels[^1], column];
            if (panels[^1].Length == keys || fits(longer))
            {
                panels[^1] = longer;
            }
            else
            {
                panels.Add([.. columns[..keys], column]);
            }
        }

        return panels;
    }
}
