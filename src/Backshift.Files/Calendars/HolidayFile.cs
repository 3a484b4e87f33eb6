using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Reads a file of dates and names.</summary>
internal static class HolidayFile
{
    /// <summary>Many events on every day of a century fit in this many rows.</summary>
    private const int MostRows = 200_000;

    /// <summary>The name of a day that has none.</summary>
    private const string Unnamed = "given day";

    /// <summary>The headings that mark the column of names, where there are several columns of text.</summary>
    private static readonly string[] NameHeadings = ["name", "holiday", "event"];

    public static Holiday[] Read(string path)
    {
        using Input input = TableFile.InputOf(path);
        try
        {
            using RowSource source = FileFormats.Open(FileFormats.Detect(input.Head), input, new ReadOptions());
            return Read(source);
        }
        catch (Exception error) when (error is InputException or InvalidDataException || FileErrors.IsFailure(error))
        {
            throw new InputException($"Cannot read the holidays in {Wording.Quote(path)}. {error.Message}", error);
        }
    }

    private static Holiday[] Read(RowSource source)
    {
        List<Row> rows = Rows(source);
        string[] header = source.Header ?? [];

        // A first row with a cell that starts with a digit is no header, but data with a bad date.
        if (source.Header is null && rows is [var first, ..] && DateCell(first) < 0 && !Cells(first).Any(IsNumeric))
        {
            header = Cells(first);
            rows.RemoveAt(0);
        }

        if (rows.Count == 0)
        {
            throw new InputException("It has no dates. Each row needs a date, such as 2024-12-25, and a name.");
        }

        Row model = rows.Find(row => DateCell(row) >= 0) ?? rows[0];
        int dateCell = DateCell(model) >= 0 ? DateCell(model) : Math.Max(0, Array.FindIndex(Cells(model), IsNumeric));
        int nameCell = Array.FindIndex(header, name => NameHeadings.Contains(name, StringComparer.OrdinalIgnoreCase));
        if (nameCell < 0 || nameCell == dateCell)
        {
            nameCell = dateCell == 0 ? 1 : 0;
        }

        DateOrder order = OrderOf([.. rows.Select(row => row.TimeAt(dateCell))]);
        Holiday ToHoliday(Row row) =>
            new(
                DateAt(row, dateCell, order, source.RowNoun),
                row[nameCell].IsEmpty ? Unnamed : row[nameCell].ToString()
            );

        return [.. rows.Select(ToHoliday).OrderBy(holiday => holiday.Date)];
    }

    private static List<Row> Rows(RowSource source)
    {
        List<Row> rows = [];
        while (source.Next() is { } row)
        {
            if (row.Width > 0)
            {
                rows.Add(row.Copy());
            }

            Limits.Check("The number of rows", rows.Count, 0, MostRows);
        }

        return rows;
    }

    private static string[] Cells(Row row) => [.. Enumerable.Range(0, row.Width).Select(cell => row[cell].ToString())];

    private static bool IsNumeric(string cell) => cell.Length > 0 && char.IsAsciiDigit(cell[0]);

    private static int DateCell(Row row) =>
        Enumerable.Range(0, row.Width).FirstOrDefault(cell => row.TimeAt(cell).HasDay, -1);

    /// <summary>Holidays keep no regular calendar, so only a day above 12, or dots, can settle the order.</summary>
    private static DateOrder OrderOf(ParsedTime[] times)
    {
        ParsedTime[] unordered = Array.FindAll(times, time => time.Form == TimeForm.Unordered);
        int Fitting(DateOrder order) => unordered.Count(date => DateOrders.Apply(date, order).IsTime);
        int lead = Fitting(DateOrder.DayFirst) - Fitting(DateOrder.MonthFirst);
        bool IsAmbiguous(ParsedTime date) =>
            DateOrders.DependsOnOrder(date)
            && !date.Has(TimeHints.Dotted)
            && DateOrders.Apply(date, DateOrder.DayFirst).IsTime
            && DateOrders.Apply(date, DateOrder.MonthFirst).IsTime;

        if (lead == 0 && Array.Exists(unordered, IsAmbiguous))
        {
            throw new InputException("Its dates read as well day first as month first. Write them as 2024-12-25.");
        }

        return lead < 0 ? DateOrder.MonthFirst : DateOrder.DayFirst;
    }

    private static DateOnly DateAt(Row row, int cell, DateOrder order, string rowNoun)
    {
        ParsedTime time = row.TimeAt(cell);
        if (time.Form == TimeForm.Unordered)
        {
            time = DateOrders.Apply(time, order);
        }

        if (!time.HasDay)
        {
            string text = Wording.Quote(row[cell].ToString());
            throw new InputException(Invariant($"{rowNoun} {row.Number} has {text}, which is not a date."));
        }

        return DateOnly.FromDateTime(new DateTime(time.Key));
    }
}
