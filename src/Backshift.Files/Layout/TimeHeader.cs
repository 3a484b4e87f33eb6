using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>A column that stands for a time.</summary>
/// <param name="Column">Its place.</param>
/// <param name="Label">The time, without any marks that its name has.</param>
/// <param name="Form">Whether it is a year, a quarter, a month or a date.</param>
internal sealed record ColumnTime(int Column, string Label, TimeForm Form);

/// <summary>
/// Recognises a header whose names are times, in one row or as a row of years over one of their parts.
/// </summary>
internal static class TimeHeader
{
    /// <summary>It takes three times to be sure of them.</summary>
    public const int FewestTimes = 3;

    /// <summary>Bare numbers are years only if they go in even steps of at most this.</summary>
    private const int LongestStep = 10;

    /// <summary>The rows below the header that must bear it out.</summary>
    private const int RowsChecked = 50;

    /// <summary>Programs whose names cannot start with a digit put one of these before a year.</summary>
    private static readonly string[] Prefixes = ["", "X", "Y", "YR", "F", "_"];

    /// <summary>The layout under the first header of times, down to a little past the start of the data.</summary>
    public static TableLayout? Find(List<Row> rows, CellSurvey survey)
    {
        for (int index = 0; index <= Math.Min(survey.DataStart + 1, rows.Count - 2); index++)
        {
            if (rows[index].Width < FewestTimes)
            {
                continue;
            }

            string[] names = CellsOf(rows[index]);
            string[]? withParts = WithPartsBelow(names, rows[index + 1]);
            int firstData = withParts is null ? index + 1 : index + 2;
            ColumnTime[] times = TimesAmong(withParts ?? names, rows[firstData..]);
            if (times.Length > 0 && !rows[..index].Exists(above => NamesEach(above, times)))
            {
                return new TableLayout(withParts ?? names, firstData, rows[index]) { HeaderEnd = firstData - 1 };
            }
        }

        return null;
    }

    /// <summary>The columns that are times; none unless they make up the table, beside labels on their left.</summary>
    /// <param name="names">The names of the columns.</param>
    /// <param name="below">The first rows below them.</param>
    public static ColumnTime[] TimesAmong(string[] names, List<Row> below)
    {
        ColumnTime[] times = Read(names);
        if (times.Length == 0)
        {
            return [];
        }

        int first = times[0].Column;
        bool HasValue(Row row) => Array.Exists(times, time => RowCells.IsNumber(row, time.Column));
        List<Row> data = [.. below.Where(HasValue).Take(RowsChecked)];

        // Rows that have times of their own make the names those of vintages, cohorts or years to compare.
        bool HasOwnTimes(int column)
        {
            bool isNamedAsTime =
                TimeNames.Of(names[column]).NamesTime() || TimeNames.Within(names[column]) == TimeName.Date;
            bool areNumberedTimes = isNamedAsTime && data.TrueForAll(row => RowCells.IsNumber(row, column));
            int spelled = data.Count(row => ColumnSpelling.ReadInAny(row[column].ToString()).IsTime);
            return areNumberedTimes || 2 * spelled > data.Count;
        }

        bool hasLabels =
            names[..first].Any(name => name != "" && !NumberText.IsNumber(name))
            || data.Exists(row =>
                Enumerable.Range(0, first).Any(column => CellSurvey.KindOf(row[column]) == CellKind.Text)
            );
        bool isOneSeries = first == 0 && data.Count == 1;
        return data.Count > 0 && (hasLabels || isOneSeries) && !Enumerable.Range(0, first).Any(HasOwnTimes)
            ? times
            : [];
    }

    /// <summary>
    /// The names that are times, if they are distinct and are most of those from the first of them on.
    /// </summary>
    public static ColumnTime[] Read(string[] names)
    {
        ColumnTime[] times = [.. names.Select(TimeOf).OfType<ColumnTime>()];
        if (times.Length < FewestTimes || times.DistinctBy(time => time.Label).Count() < times.Length)
        {
            return [];
        }

        // Each time may have a column or two of flags beside it, but other numbers make the row one of data.
        string[] others =
        [
            .. names.Where((name, column) => column > times[0].Column && TimeOf(name, column) is null && name != ""),
        ];
        if (others.Length > 2 * times.Length || others.Any(name => NumberText.IsNumber(name)))
        {
            return [];
        }

        bool areBare = Array.TrueForAll(times, time => !time.Label.AsSpan().ContainsAnyExceptInRange('0', '9'));
        return !areBare || RunEvenly(times) ? times : [];
    }

    public static string[] CellsOf(Row row) =>
        [.. Enumerable.Range(0, row.Count).Select(column => ColumnNaming.OnOneLine(ColumnNaming.NameIn(row, column)))];

    private static ColumnTime? TimeOf(string name, int column)
    {
        if (!name.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        // A code or a footnote may follow: 1990 [YR1990], 2021 (p), 2021*.
        int remark = name.IndexOfAny(['[', '(', '*']);
        string label = (remark > 0 ? name[..remark] : name).Trim();
        ParsedTime spelled = ColumnSpelling.ReadInAny(label);
        if (spelled.IsTime)
        {
            return new ColumnTime(column, label, spelled.Form);
        }

        int digits = Math.Max(0, label.AsSpan().IndexOfAnyInRange('0', '9'));
        string number = label[digits..];
        if (!Words.IsAmong(label.AsSpan(0, digits), Prefixes))
        {
            return null;
        }

        // One letter marks a year as provisional, revised, estimated or actual.
        string year = number is [_, _, _, _, .., 'p' or 'P' or 'r' or 'R' or 'e' or 'E' or 'A']
            ? number[..^1].Trim()
            : number;
        if (RowCells.Year(year) > 0)
        {
            return new ColumnTime(column, year, TimeForm.Year);
        }

        bool isMonth =
            number.Length == "yyyyMM".Length && DateText.ReadSpelled($"{number[..^2]}M{number[^2..]}").IsTime;
        return isMonth && RowCells.Year(number.AsSpan(..^2)) > 0
            ? new ColumnTime(column, number, TimeForm.Month)
            : null;
    }

    /// <summary>Whether the numbers all rise or all fall, and some three of them in small and equal steps.</summary>
    private static bool RunEvenly(ColumnTime[] times)
    {
        double[] numbers = Array.ConvertAll(times, time => DateText.Read(time.Label).Number);
        double[] steps = [.. numbers.Zip(numbers.Skip(1), (earlier, later) => later - earlier)];
        bool keepDirection = Array.TrueForAll(steps, step => Math.Sign(step) == Math.Sign(steps[0]));
        return keepDirection
            && steps.Zip(steps.Skip(1)).Any(pair => pair.First == pair.Second && Math.Abs(pair.First) <= LongestStep);
    }

    /// <summary>
    /// The names that a row of years makes with the months or quarters below it; null if there are none. A year holds
    /// for the columns up to the next, as that of a merged cell does.
    /// </summary>
    private static string[]? WithPartsBelow(string[] years, Row parts)
    {
        if (!Array.Exists(years, name => RowCells.Year(name) > 0))
        {
            return null;
        }

        string[] names = CellsOf(parts);
        string year = "";
        int joined = 0;
        PeriodOfYear before = default;
        for (int column = 0; column < names.Length; column++)
        {
            string above = years.ElementAtOrDefault(column) ?? "";
            if (above != "" && above != year)
            {
                year = above;
                before = default;
            }

            PeriodOfYear period = PeriodOfYear.Read(names[column]);
            if (period.Exists && RowCells.Year(year) == 0)
            {
                return null;
            }

            if (period.IsAcrossNewYearFrom(before))
            {
                throw new InputException(
                    $"The columns under {year} run through the turn of a year, so the year of each value is in doubt. "
                        + "Write the calendar year above each month or quarter."
                );
            }

            if (period.Exists)
            {
                before = period;
                names[column] = period.In(year);
                joined++;
            }
            else if (names[column] == "")
            {
                names[column] = above;
            }
        }

        return joined >= FewestTimes ? names : null;
    }

    /// <summary>
    /// Whether a row has a name of its own for each of the columns, which makes the row below it data.
    /// </summary>
    private static bool NamesEach(Row row, ColumnTime[] times)
    {
        IEnumerable<string> cells = times.Select(time => row[time.Column].ToString());
        return cells.Where(cell => CellSurvey.KindOf(cell) == CellKind.Text).Distinct().Count() == times.Length;
    }
}
