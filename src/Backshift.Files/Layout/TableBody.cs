using System.Runtime.CompilerServices;
using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// The rows of data in a file, without its titles, header and notes, and the collector that was fitted to the first of
/// them.
/// </summary>
internal sealed class TableBody
{
    /// <summary>The cells of a note that a message quotes.</summary>
    private const int CellsQuoted = 20;

    private readonly TableRows rows;
    private readonly ReadOptions options;
    private readonly RowClassifier classifier;
    private readonly TimeReader? timeReader;
    private readonly int idColumn;
    private readonly bool mayHaveNotes;
    private readonly bool needsFullRows;

    private readonly PassedRows notes = new();

    /// <summary>A row of data that waits while the empty rows above it are given as missing values.</summary>
    private Row? waitingRow;
    private long emptyRowsToGive;
    private readonly Row emptyRow = new();

    public TableBody(TableRows rows, ReadOptions options, ReadRules rules)
    {
        this.rows = rows;
        this.options = options;
        mayHaveNotes = rows.MayHaveNotes;
        needsFullRows = rows.Source.NeedsFullRows;

        Sample = SampleOfData();
        Collector = new RowCollector(rows.Names, Sample, rules);
        timeReader = Collector.Time;
        RefuseTimesApart();
        idColumn = Collector.Id;
        classifier = new RowClassifier(rows.HeaderRow, timeReader?.Main ?? -1, idColumn);
        NeededColumns = Collector.Needed();
        SelectNeeded();
    }

    /// <summary>The first rows that seem to be data.</summary>
    public List<Row> Sample { get; }

    /// <summary>The notes, comments and totals that have been passed over so far.</summary>
    public Message? Choice => notes.Describe(rows.Source, "notes or totals");

    public RowCollector Collector { get; }

    /// <summary>For each column, whether its cells are needed.</summary>
    public bool[] NeededColumns { get; }

    /// <summary>
    /// False for any pipe, even one short enough to be held whole, so that a command does not start to fail as its data
    /// grows.
    /// </summary>
    public bool CanRestart => rows.Source.CanRestart;

    /// <summary>The share of the rows that has been given, where the source's length is known.</summary>
    public double? Progress => rows.Progress;

    /// <summary>The next row of data and its time; null at the end.</summary>
    public Row? Next(out ParsedTime time)
    {
        time = default;
        if (waitingRow is not null)
        {
            return NextEmptyOrWaiting();
        }

        Row? row = NextOfAnyKind();
        if (row is null)
        {
            return null;
        }

        if (timeReader is not null)
        {
            time = timeReader.Read(row);
        }

        if (IsPlainlyData(row, time.IsTime) && !needsFullRows)
        {
            return row;
        }

        return FirstDataFrom(row, out time);
    }

    /// <summary>The next row below the header, whatever it is; null at the end.</summary>
    public Row? NextOfAnyKind() => rows.Next();

    /// <summary>Whether a row that <see cref="NextOfAnyKind"/> gave is data.</summary>
    public bool IsData(Row row) => KindOf(row, hasTime: timeReader?.Read(row).IsTime ?? false) == RowKind.Data;

    /// <summary>The same as <see cref="Next"/>, but it may first add plain rows to the collector by itself.</summary>
    public Row? NextToCollect(out ParsedTime time)
    {
        if (idColumn < 0)
        {
            CollectPlainRows(id: "");
        }

        return Next(out time);
    }

    /// <summary>
    /// Adds the next rows to the collector for as long as they are plain, have a time and, where there is an id column,
    /// have this id. It may stop sooner.
    /// </summary>
    public void CollectPlainRows(string id)
    {
        bool goesOn = Collector.TakesPlainRows;
        while (goesOn)
        {
            PlainRows plain = rows.PeekPlain();
            if (plain.Count == 0)
            {
                return;
            }

            int added = Collector.AddPlain(WithId(plain, id));
            rows.SkipPlain(added);
            goesOn = added == plain.Count;
        }
    }

    /// <summary>
    /// May pass over rows that have the id of the one that <see cref="NextOfAnyKind"/> has just given.
    /// </summary>
    public void SkipSameId(ReadOnlySpan<char> id)
    {
        if (idColumn == 0 && rows.TrySkipSameFirstCell())
        {
            return;
        }

        PlainRows plain = rows.PeekPlain();
        if (plain.Count > 0)
        {
            rows.SkipPlain(WithId(plain, id).Count);
        }
    }

    /// <summary>Asks the source for all the <see cref="NeededColumns"/>.</summary>
    public void SelectNeeded() => rows.Source.Select(NeededColumns);

    /// <summary>Asks the source for no more than a survey of the ids needs.</summary>
    public void SelectIdAndTime(bool withTime)
    {
        bool IsNeeded(int column) => column == idColumn || (withTime && timeReader!.Uses(column));
        rows.Source.Select([.. Enumerable.Range(0, NeededColumns.Length).Select(IsNeeded)]);
    }

    /// <summary>Goes back to the first row of data.</summary>
    public void Restart() => rows.Restart();

    private static bool StartsWithNumber(Row row) => row[0] is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..];

    /// <summary>The first rows that have the id of the last. All do if it is a key of a folder's path.</summary>
    private PlainRows WithId(PlainRows plain, ReadOnlySpan<char> id) =>
        idColumn < 0 || idColumn >= plain.Width ? plain : plain.TakeWhileEqual(idColumn, id);

    /// <summary>Values that a file keeps apart from their times may be in any order, and of several series.</summary>
    private void RefuseTimesApart()
    {
        if (timeReader is null && options.TimeColumn is null && rows.Source.TimesApart is { } place)
        {
            throw new InputException(
                $"The rows have no times, since the file keeps those apart, in {Wording.Quote(place)}. "
                    + "Get the data as a table, such as CSV, "
                    + Message.Of($"or take the rows as one series, oldest first, with {TimeAdvice.NoTime}.")
            );
        }
    }

    /// <summary>The held rows that seem to be data, while the time and id columns are still to be found.</summary>
    private List<Row> SampleOfData()
    {
        List<Row> belowHeader = rows.Sample;
        if (!mayHaveNotes)
        {
            return belowHeader;
        }

        var provisional = new RowClassifier(rows.HeaderRow, timeColumn: -1, idColumn: -1);

        // A lone word below a table would make its column of years or counts look like one of text.
        bool IsLoneText(Row row) =>
            rows.Names.Length > 1 && row.Width == 1 && CellSurvey.KindOf(row[0]) == CellKind.Text;
        int end = belowHeader.FindLastIndex(row => row.Width > 0 && !IsLoneText(row)) + 1;
        List<Row> table = end == 0 ? belowHeader : belowHeader[..end];
        return table.FindAll(row => StartsWithNumber(row) || provisional.KindOf(row) == RowKind.Data);
    }

    /// <summary>The quick test that nearly every row passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainlyData(Row row, bool hasTime) => hasTime || (timeReader is null && StartsWithNumber(row));

    private RowKind KindOf(Row row, bool hasTime) =>
        !mayHaveNotes || IsPlainlyData(row, hasTime) ? RowKind.Data : classifier.KindOf(row);

    /// <summary>The first row of data from <paramref name="first"/> on, and its time.</summary>
    private Row? FirstDataFrom(Row first, out ParsedTime time)
    {
        Message? noteFault = null;
        long emptyCount = 0;
        long firstEmptyLine = 0;
        time = default;
        for (Row? row = first; row is not null; row = NextOfAnyKind())
        {
            time = timeReader?.Read(row) ?? default;
            switch (KindOf(row, time.IsTime))
            {
                case RowKind.Data when noteFault is not null:
                    throw new InputException(noteFault);
                case RowKind.Data:
                    rows.RequireFullRow(row);
                    return emptyCount == 0 ? row : FirstAfterEmptyRows(row, emptyCount, firstEmptyLine);

                // Among many series, text between them spoils none, unless it heads another table.
                case RowKind.Note when idColumn < 0 || NamesIdOrTime(row):
                    noteFault ??= NoteAmidData(row);
                    notes.Add(row);
                    break;
                case RowKind.Note or RowKind.Aside:
                    notes.Add(row);
                    break;
                case RowKind.Empty when CouldBePeriod(row):
                    if (emptyCount == 0)
                    {
                        firstEmptyLine = row.Number;
                    }

                    emptyCount++;
                    break;
            }
        }

        return null;
    }

    /// <summary>With times or ids, or with too few cells, an empty row cannot be a period.</summary>
    private bool CouldBePeriod(Row empty) => timeReader is null && idColumn < 0 && empty.Count >= rows.Names.Length;

    private bool NamesIdOrTime(Row note)
    {
        bool NamesAlike(int column) => note[column].Equals(rows.NameOf(column), StringComparison.OrdinalIgnoreCase);

        bool namesTime = timeReader is { Main: int time } && (NamesAlike(time) || TimeNames.Of(note[time]).NamesTime());
        return note.Width > 1 && (namesTime || NamesAlike(idColumn));
    }

    private Message NoteAmidData(Row note)
    {
        IEnumerable<string> cells = Enumerable
            .Range(0, Math.Min(note.Width, CellsQuoted))
            .Select(i => note[i].ToString());
        string text = Wording.Quote(string.Join(' ', cells).Trim());
        string place = $"{rows.Source.RowNoun} {rows.Source.Label(note.Number)}";
        return $"{place}, {text}, is not data, but more data follows it. "
            + Message.Of($"Remove it{ReadAdvice.OrEndAbove(rows, note)}.");
    }

    /// <summary>
    /// The row to give for data that follows empty rows: the data, or the first of those as a missing value.
    /// </summary>
    private Row FirstAfterEmptyRows(Row data, long emptyCount, long firstEmptyLine)
    {
        if (options.EmptyRowsAreMissing == true)
        {
            waitingRow = data;
            emptyRowsToGive = emptyCount - 1;
            return emptyRow;
        }

        // Before the first value, empty rows would shift nothing, and need no decision.
        if (options.EmptyRowsAreMissing == false || Collector.Count == 0)
        {
            return data;
        }

        throw new InputException(
            $"{rows.Source.RowNoun} {rows.Source.Label(firstEmptyLine)} is empty, "
                + "and with no time column it can be a missing value or nothing. "
                + Message.Of($"Say which with {ReadAdvice.EmptyRowsMissing} or {ReadAdvice.EmptyRowsSkipped}.")
        );
    }

    private Row? NextEmptyOrWaiting()
    {
        if (emptyRowsToGive > 0)
        {
            emptyRowsToGive--;
            return emptyRow;
        }

        Row? row = waitingRow;
        waitingRow = null;
        return row;
    }
}
