using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Passes over the years and quarters that stand in one column with the months that they sum up, and the row for a
/// whole year that stands among its months or quarters as one more of them.
/// </summary>
internal sealed class FinestPeriods : RowTransform
{
    /// <summary>A wide file has its times among this many leading columns.</summary>
    private const int ColumnsTried = 30;

    /// <summary>One coarser time among finer ones may be a typo.</summary>
    private const int FewestCoarserTimes = 2;

    /// <summary>A column of periods shows one within this many rows, even below a run of annual ones.</summary>
    private const int RowsGlancedAt = 3;

    private static readonly string[] WholeYears = ["M13", "Q05", "Q5", "Annual", "Year", "Jahr"];

    private readonly int column;

    /// <summary>The finest form of the times; none where only rows for whole years are passed over.</summary>
    private readonly TimeForm finest;
    private readonly PassedRows passed = new();

    private FinestPeriods(TableRows input, int column, TimeForm finest)
        : base(input)
    {
        this.column = column;
        this.finest = finest;
    }

    public override Message? Choice =>
        passed.Describe(
            this,
            finest switch
            {
                TimeForm.Month => "years or quarters among the months",
                TimeForm.Quarter => "years among the quarters",
                _ => "whole years among their parts",
            }
        );

    public override bool LeavesOutData => passed.Any;

    /// <param name="table">The rows.</param>
    /// <param name="id">The id column, or -1. Different series may have different frequencies.</param>
    /// <param name="options">The time column, if it was named.</param>
    public static FinestPeriods? For(TableRows table, int id, ReadOptions options)
    {
        for (int column = 0; column < Math.Min(ColumnsTried, table.Names.Length); column++)
        {
            if (column == id || !StartsLikePeriods(table.Sample, column) || !MayBeTime(table, column, options))
            {
                continue;
            }

            if (HasWholeYears(table, column))
            {
                return new FinestPeriods(table, column, TimeForm.None);
            }

            TimeForm finest = FinestOfSeveral(table.Sample, column, id);
            if (finest != TimeForm.None)
            {
                return new FinestPeriods(table, column, finest);
            }

            // Past a column that is plainly the time, mixed periods are labels, such as the base of an index.
            if (HasOneForm(table.Sample, column))
            {
                break;
            }
        }

        return null;
    }

    public override Row? Next()
    {
        Row? row = Input.Next();
        while (row is not null && IsCoarser(row))
        {
            passed.Add(row);
            row = Input.Next();
        }

        return row;
    }

    public override void Select(bool[] needed) => SelectWith(needed, column);

    /// <summary>Whether a cell is a year, a quarter or a month.</summary>
    private static TimeForm FormOf(Row row, int column)
    {
        ParsedTime time = row.TimeAt(column);
        if (time.Form == TimeForm.Number)
        {
            return RowCells.Year(row[column]) > 0 ? TimeForm.Year : TimeForm.None;
        }

        // 2019-20 may be a week as well as a fiscal year, and 2011-12 beside it only looks like a month.
        if (time.Form == TimeForm.Year && row[column] is [_, _, _, _, '-' or '/', _, _])
        {
            return TimeForm.None;
        }

        return time.Form is TimeForm.Year or TimeForm.Quarter or TimeForm.Month ? time.Form : TimeForm.None;
    }

    /// <summary>A quick look, which spares most columns a full one.</summary>
    private static bool StartsLikePeriods(List<Row> sample, int column)
    {
        for (int i = 0; i < Math.Min(sample.Count, RowsGlancedAt); i++)
        {
            ReadOnlySpan<char> cell = sample[i][column];
            bool isPeriod = IsWholeYear(cell) || MonthOfSixDigits(cell) > 0 || PeriodOfYear.Read(cell).Exists;
            if (isPeriod || FormOf(sample[i], column) != TimeForm.None)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where the time column is named, or another has days, periods in a column are mere labels.</summary>
    private static bool MayBeTime(TableRows table, int column, ReadOptions options)
    {
        if (options.TimeColumn is null)
        {
            return !Enumerable.Range(0, table.Names.Length).Any(other => table.Sample[0].TimeAt(other).HasDay);
        }

        // A year that is named is completed by the column of months beside it.
        string[] named = JoinedId.Split(options.TimeColumn, table);
        return Words.IsAmong(table.NameOf(column), named)
            || (column > 0 && Words.IsAmong(table.NameOf(column - 1), named));
    }

    /// <summary>Whether a cell stands for a whole year, in a column of its parts.</summary>
    public static bool IsWholeYear(ReadOnlySpan<char> cell) =>
        Words.IsAmong(cell, WholeYears) || MonthOfSixDigits(cell) == Data.Months.InYear + 1;

    /// <summary>The last two digits of a number such as 202413; else 0.</summary>
    private static int MonthOfSixDigits(ReadOnlySpan<char> cell)
    {
        bool fits = cell.Length == "yyyyMM".Length && RowCells.Year(cell[..^2]) > 0;
        return fits && NumberText.TryPlain(cell[^2..], '.', out double month) ? (int)month : 0;
    }

    private static bool HasWholeYears(TableRows table, int column)
    {
        List<Row> parts = table.Sample.FindAll(row => row.Width > 1 && !IsWholeYear(row[column]));
        if (!table.Sample.Exists(row => IsWholeYear(row[column]) && RowCells.CountNumbers(row, 0, row.Count) > 0))
        {
            return false;
        }

        if (2 * parts.Count(row => PeriodOfYear.Read(row[column]).Exists) > parts.Count)
        {
            return true;
        }

        // 202413 may be a week, or the last of thirteen accounting periods, unless its column is one of months.
        string name = table.Names[column];
        bool namesMonths =
            TimeNames.Within(name) == TimeName.Month || name.EndsWith("MM", StringComparison.OrdinalIgnoreCase);
        return namesMonths && parts.Exists(row => MonthOfSixDigits(row[column]) == Data.Months.InYear);
    }

    private static bool HasOneForm(List<Row> sample, int column)
    {
        Row[] parts = [.. sample.Where(row => FormOf(row, column) is TimeForm.Month or TimeForm.Quarter)];
        return 2 * parts.Length > sample.Count && !parts[0][column].SequenceEqual(parts[^1][column]);
    }

    /// <summary>The finest form, if some series has coarser times too; else none.</summary>
    private static TimeForm FinestOfSeveral(List<Row> sample, int column, int id)
    {
        TimeForm[] forms = [.. sample.Select(row => FormOf(row, column))];
        TimeForm finest = forms.Contains(TimeForm.Month) ? TimeForm.Month : TimeForm.Quarter;
        if (!forms.Contains(finest) || !forms.Any(form => form != finest && form != TimeForm.None))
        {
            return TimeForm.None;
        }

        string IdOf(Row row) => id < 0 ? "" : row[id].ToString();
        List<Row> fine = [.. sample.Where((_, i) => forms[i] == finest)];
        HashSet<string> fineIds = [.. fine.Select(IdOf)];
        int coarser = sample
            .Where((row, i) => forms[i] != finest && forms[i] != TimeForm.None && fineIds.Contains(IdOf(row)))
            .Count();

        return coarser >= FewestCoarserTimes && fine.Count > 1 ? finest : TimeForm.None;
    }

    private bool IsCoarser(Row row)
    {
        if (finest == TimeForm.None)
        {
            return IsWholeYear(row[column]);
        }

        TimeForm form = FormOf(row, column);
        return form != TimeForm.None && form < finest;
    }
}
