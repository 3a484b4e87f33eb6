using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Reads a table whose times run across its columns as one series a row. Where its rows are the months or quarters of
/// the years across, it is one series.
/// </summary>
internal sealed class TimesAcross : Reshaping
{
    private readonly ColumnTime[] times;

    /// <summary>The times of each frequency, the finest first.</summary>
    private readonly ColumnTime[][] frequencies;

    /// <summary>The column that names a part of each year, or -1.</summary>
    private readonly int partColumn;
    private readonly PassedRows withoutValues = new();
    private long nextTable;

    private TimesAcross(TableRows input, ColumnTime[] times, int partColumn, ReadOptions options)
        : base(input, [.. Enumerable.Range(0, times[0].Column).Where(column => column != partColumn)], options)
    {
        this.times = times;
        this.partColumn = partColumn;
        frequencies = ByFrequency(times);
        IdNames = options.IdColumn is null ? ChooseIds() : [];
    }

    public override string[] IdNames { get; }

    public override bool LeavesOutData => nextTable > 0 || frequencies.Length > 1;

    public override Message? Choice
    {
        get
        {
            string shape = partColumn < 0 ? "each row is a series" : "the grid is one series";
            string ids = IdNames.Length == 0 ? "" : $" and named by {Wording.List(IdNames.Select(Wording.Quote))}";
            Message next = ReadAdvice.RowsFrom(nextTable);
            return ReadingChoices.Join(
                $"times run across the columns, so {shape}, called {ValueName}{ids}",
                frequencies.Length > 1 ? "took the finest periods that each row has" : (Message?)null,
                DescribeUnused(times.Select(time => time.Column).Append(partColumn)),
                withoutValues.Describe(this, "no values"),
                nextTable > 0 ? Message.Of($"took the first of several tables ({next} takes the next)") : null
            );
        }
    }

    /// <summary>The times across the table; none unless they are to be read as such.</summary>
    public static ColumnTime[] TimesOf(TableRows table, ReadOptions options) =>
        options.HeaderRow is not null || IsDeclined(table, options)
            ? []
            : TimeHeader.TimesAmong(table.Names, table.Sample);

    public static TimesAcross Of(TableRows table, ColumnTime[] times, ReadOptions options)
    {
        List<Row> data = table.Sample.FindAll(row => HasValues(row, times));
        PeriodOfYear[] PartsIn(int column) =>
            [.. data.Select(row => PeriodOfYear.Read(row[column])).Where(part => part.Exists)];
        bool NamesParts(int column) => PartsIn(column).Length > Math.Max(1, data.Count / 2);

        bool areYears = Array.TrueForAll(times, time => RowCells.Year(time.Label) > 0);
        int partColumn = areYears ? Enumerable.Range(0, times[0].Column).LastOrDefault(NamesParts, -1) : -1;
        if (partColumn >= 0 && PartsIn(partColumn) is [var first, .., var last] && first.Number > last.Number)
        {
            throw new InputException(
                "Years run across the columns, and their parts down the rows do not run from January on, "
                    + "so the year of each value is in doubt. Give each value a row with its own time."
            );
        }

        return new TimesAcross(table, times, partColumn, options);
    }

    protected override void Spread(Row row)
    {
        if (IsHeader(row))
        {
            nextTable = row.Number;
            HasEnded = true;
            return;
        }

        PeriodOfYear part = partColumn < 0 ? default : PeriodOfYear.Read(row[partColumn]);
        ColumnTime[]? own = Array.Find(frequencies, frequency => HasValues(row, frequency));
        if (own is null || (partColumn >= 0 && !part.Exists))
        {
            PassOver(row, hasValues: own is not null);
            return;
        }

        Input.RequireCellsToFit(row);
        int first = Array.FindIndex(own, time => !IsVacant(row, time.Column));
        int last = Array.FindLastIndex(own, time => !IsVacant(row, time.Column));
        foreach (ColumnTime time in own.AsSpan(first..(last + 1)))
        {
            Give(time.Column, part.Exists ? part.In(time.Label) : time.Label);
        }
    }

    private static bool HasValues(Row row, ColumnTime[] times) =>
        Array.Exists(times, time => RowCells.IsNumber(row, time.Column));

    /// <summary>
    /// Dates count as one frequency, and so do times that only a stray spelling sets apart, as 2011-12 may.
    /// </summary>
    public static ColumnTime[][] ByFrequency(ColumnTime[] times)
    {
        static TimeForm FormOf(ColumnTime time) => time.Form == TimeForm.Unordered ? TimeForm.Date : time.Form;

        ColumnTime[][] groups =
        [
            .. times.GroupBy(FormOf).OrderByDescending(group => group.Key).Select(group => group.ToArray()),
        ];
        bool areSpeltAlike = Array.TrueForAll(times, time =>
            time.Label is [_, _, _, _, '-' or '/', >= '0' and <= '9', _]
        );
        return areSpeltAlike ? [times] : groups;
    }

    /// <summary>
    /// A header has times where the others have values. Bare years must be all the row's numbers, and close.
    /// </summary>
    private bool IsHeader(Row row)
    {
        ReadOnlySpan<char> cell = row[times[0].Column];
        bool startsWithTime = RowCells.Year(cell) > 0 || ColumnSpelling.ReadInAny(cell.ToString()).IsTime;
        if (!startsWithTime || !Input.MayHaveNotes)
        {
            return false;
        }

        // Counts near 2000 may run evenly by chance, but hardly by ones from the first to the last.
        string[] cells = TimeHeader.CellsOf(row);
        int[] years = [.. cells.Skip(times[0].Column).Select(name => RowCells.Year(name)).Where(year => year > 0)];
        bool isOwn = Input.HeaderRow is not null && RowClassifier.Repeats(row, Input.HeaderRow);
        bool runByOnes = years.Length == 0 || Math.Abs(years[^1] - years[0]) == years.Length - 1;
        return isOwn || (runByOnes && TimeHeader.Read(cells).Length > 0);
    }

    private void PassOver(Row row, bool hasValues)
    {
        if (
            hasValues
            && !RowClassifier.StartsWithSummaryWord(row[partColumn])
            && !FinestPeriods.IsWholeYear(row[partColumn])
        )
        {
            string label = Wording.Quote(row[partColumn].ToString());
            throw new InputException(
                $"{RowNoun} {Label(row.Number)} has {label} in place of a month or quarter. "
                    + Message.Of($"Correct it{ReadAdvice.OrEndAbove(Input, row)}.")
            );
        }

        if (row.Width > 0)
        {
            withoutValues.Add(row);
        }
    }

    /// <summary>
    /// The fewest labels that tell the rows apart. Where only the first rows are known, a label that is the same in
    /// all of them may yet change, so all that are text are taken.
    /// </summary>
    private string[] ChooseIds()
    {
        List<Row> data = [.. Input.Sample.TakeWhile(row => !IsHeader(row)).Where(row => HasValues(row, times))];
        bool isAll = Input.SampleIsAll || Input.Sample.Exists(IsHeader);
        if (partColumn >= 0 || (data.Count <= 1 && isAll))
        {
            return [];
        }

        int[] labels = LabelColumns.TellingApart(data, Labels, isAll);
        return Array.ConvertAll(labels, column => Names[Array.IndexOf(Labels, column)]);
    }
}
