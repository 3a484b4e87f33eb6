using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Names the columns of a table from its header, or by their places where it has none.</summary>
internal static class ColumnNaming
{
    /// <summary>The share of the rows that must have the extra cell, for it to be a row name and not a fault.</summary>
    private const double LeastShareWithRowNames = 0.9;

    /// <summary>The name in a cell of a header. The first may follow a comment sign or a byte-order mark.</summary>
    public static ReadOnlySpan<char> NameIn(Row header, int column) =>
        column == 0 ? header[0].TrimStart("#\uFEFF").Trim() : header[column];

    /// <param name="header">The header, if there is one.</param>
    /// <param name="data">The first rows below it.</param>
    public static string[] Names(Row? header, List<Row> data)
    {
        int usualWidth = MedianWidth(data);
        if (header is null)
        {
            return NamesByPlace(usualWidth);
        }

        // R leaves the column of row names out of the header. Other surplus cells are a fault, such as a comma
        // in a number.
        List<string> names = [];
        if (usualWidth == header.Count + 1 && HasRowNames(header, data, usualWidth))
        {
            names.Add("");
        }

        for (int column = 0; column < header.Count; column++)
        {
            names.Add(OnOneLine(NameIn(header, column)));
        }

        return [.. names];
    }

    private static string[] NamesByPlace(int count)
    {
        var names = new string[count];
        for (int column = 0; column < count; column++)
        {
            names[column] = ColumnLookup.DefaultName(column);
        }

        return names;
    }

    /// <summary>The median width of the rows that are not empty; 0 if all are.</summary>
    private static int MedianWidth(List<Row> rows)
    {
        List<int> widths = [];
        foreach (Row row in rows)
        {
            if (row.Width > 0)
            {
                widths.Add(row.Width);
            }
        }

        widths.Sort();
        return widths.Count == 0 ? 0 : widths[widths.Count / 2];
    }

    public static string OnOneLine(ReadOnlySpan<char> name)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        return string.Join(' ', name.ToString().Split(['\r', '\n'], Tidy));
    }

    /// <summary>
    /// Whether the first cells count the rows or date them, and the header's first name is plainly not theirs.
    /// </summary>
    private static bool HasRowNames(Row header, List<Row> data, int width)
    {
        List<Row> fullRows = data.FindAll(row => row.Count >= width);
        if (fullRows.Count < LeastShareWithRowNames * data.Count(row => row.Width > 1))
        {
            return false;
        }

        // A first name such as date belongs to the first cells, unless the second cells hold the times.
        bool firstNameIsOfTime = TimeNames.Within(header[0].ToString()) != TimeName.None;
        if (firstNameIsOfTime && !SecondCellsAreTimes(fullRows))
        {
            return false;
        }

        for (int i = 0; i < fullRows.Count; i++)
        {
            ReadOnlySpan<char> first = fullRows[i][0];
            bool countsRow = first.SequenceEqual(Wording.Integer(i + 1));
            bool isYearOfGrid = RowCells.Year(first) > 0 && PeriodOfYear.Read(header[0]).Exists;
            bool isRowName = countsRow || isYearOfGrid || (!firstNameIsOfTime && DateText.ReadSpelled(first).IsTime);
            if (!isRowName)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Numbers are taken for times only if they rise by at most one, as years or their fractions do.</summary>
    private static bool SecondCellsAreTimes(List<Row> rows)
    {
        ParsedTime first = DateText.Read(rows[0][1]);
        if (!first.IsTime)
        {
            return false;
        }

        if (first.Form != TimeForm.Number || rows.Count == 1)
        {
            return true;
        }

        double step = DateText.Read(rows[1][1]).Number - first.Number;
        return step is > 0 and <= 1;
    }
}
