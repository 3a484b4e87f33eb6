using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Completes the names that a header leaves empty or repeats, from the other rows of its stack.</summary>
internal static class StackedHeader
{
    /// <summary>So many rows above and below the header may belong to it.</summary>
    private const int Reach = 5;

    /// <param name="names">The names in the header itself, one for each of its cells.</param>
    /// <param name="rows">The first rows of the file.</param>
    /// <param name="header">The index of the header.</param>
    /// <param name="firstData">The index of the first row of data.</param>
    public static string[] Complete(string[] names, List<Row> rows, int header, int firstData)
    {
        string[] complete = [.. names];
        foreach (int index in OtherRows(rows, header, firstData))
        {
            HashSet<string> repeated = Repeated(complete);
            for (int column = 0; column < complete.Length; column++)
            {
                if (complete[column] == "")
                {
                    complete[column] = NameForUnnamed(rows[index], column);
                }
                else if (repeated.Contains(complete[column]))
                {
                    string label = index < header ? Spanning(rows[index], column) : LabelIn(rows[index], column);
                    string[] parts = index < header ? [label, complete[column]] : [complete[column], label];
                    complete[column] = string.Join(' ', parts).Trim();
                }
            }
        }

        // Labels that leave a name repeated have told nothing.
        HashSet<string> stillRepeated = Repeated(complete);
        return [.. complete.Select((name, column) => stillRepeated.Contains(name) ? names[column] : name)];
    }

    public static HashSet<string> Repeated(string[] names)
    {
        HashSet<string> seen = [];
        return [.. names.Where(name => name != "" && !seen.Add(name))];
    }

    /// <summary>
    /// The rows next to the header that have labels past their first cell: upwards, and then downwards.
    /// </summary>
    private static IEnumerable<int> OtherRows(List<Row> rows, int header, int firstData)
    {
        bool HasLabels(int index) => rows[index].Width > 1 && !rows[index][0].StartsWith('#');

        for (int index = header - 1; index >= Math.Max(0, header - Reach) && HasLabels(index); index--)
        {
            yield return index;
        }

        for (int index = header + 1; index < Math.Min(firstData, header + 1 + Reach); index++)
        {
            yield return index;
        }
    }

    /// <summary>The first cell of another row says what that row is, unless it is the name of the time.</summary>
    private static string NameForUnnamed(Row row, int column)
    {
        bool isName = column == 0 ? TimeNames.Of(row[0]).NamesTime() : CellSurvey.KindOf(row[column]) == CellKind.Text;
        return isName ? LabelIn(row, column) : "";
    }

    /// <summary>A merged cell has its text in the first of the columns that it spans.</summary>
    private static string Spanning(Row row, int column)
    {
        while (column > 1 && row[column].IsEmpty)
        {
            column--;
        }

        return LabelIn(row, column);
    }

    private static string LabelIn(Row row, int column) => ColumnNaming.OnOneLine(row[column]);
}
