using Backshift.Data;

namespace Backshift.Files;

/// <summary>The rows of data in a file, without its titles, header and notes, and the collector that was fitted to the first of them.</summary>
internal sealed class Body
{
    private readonly RowSource source;
    private readonly ReadOptions options;
    private readonly List<Row> head;
    private readonly Layout layout;
    private readonly TimeReader? time;
    private readonly int id;
    private readonly bool hasNotes, needsFullRows, headIsAll;
    private readonly Row blank = new();
    private int replayed, ticks;

    /// <summary>A row of data that waits while the empty rows above it are given as missing values.</summary>
    private Row? waiting;
    private long emptyRows;

    public Body(RowSource source, ReadOptions options, ReadRules rules)
    {
        (this.source, this.options, hasNotes, needsFullRows) = (source, options, source.Header is null, source.NeedsFullRows);
        var first = new FirstRows(source, options);
        head = first.Rows;
        headIsAll = first.AreAll;
        layout = source.Header is { } header ? new Layout(header, 0, null) : first.FindLayout();
        List<Row> sample = head[layout.FirstData..].FindAll(row => !hasNotes || StartsWithDigit(row) || Notes.KindOf(row, layout.HeaderRow, -1, -1) == RowKind.Data);
        Collector = new RowCollector(layout.Header, sample, rules);
        (time, id, replayed) = (Collector.Time, Collector.Id, layout.FirstData);
        Needed = Collector.Needed();
        source.Select(Needed);
    }

    public RowCollector Collector { get; }

    public bool[] Needed { get; }

    /// <summary>False for any pipe, even one short enough to be held whole, so that a command does not start to fail as its data grows.</summary>
    public bool CanRestart => source.CanRestart;

    public double? Progress => source.Progress is not { } share ? null : headIsAll ? replayed / (double)Math.Max(1, head.Count) : share;

    /// <summary>The next row of data and its time.</summary>
    public Row? Next(out Stamp stamp)
    {
        stamp = default;
        if (waiting is not null)
        {
            Row next = emptyRows-- > 0 ? blank : waiting;
            waiting = next == blank ? waiting : null;
            return next;
        }

        Row? row = NextAny();
        stamp = row is null || time is null ? default : time.Read(row);
        return row is null || ((stamp.IsTime || (time is null && StartsWithDigit(row))) && !needsFullRows) ? row : FirstData(row, out stamp);
    }

    /// <summary>The first row of data from <paramref name="first"/> on, and its time.</summary>
    private Row? FirstData(Row first, out Stamp stamp)
    {
        string? note = null;
        long empties = 0, firstEmpty = 0;
        stamp = default;
        for (Row? row = first; row is not null; row = NextAny())
        {
            stamp = time?.Read(row) ?? default;
            RowKind kind = KindOf(row, stamp);
            if (kind == RowKind.Data)
            {
                return Checked(row, note, empties, firstEmpty);
            }

            // Among many series, text between them spoils none. With times or ids, an empty row cannot be a period.
            note ??= kind == RowKind.Note && id < 0 ? Invariant($"{source.RowNoun} {row.Number}, {Wording.Quote(Text(row))}, is not data, but more data follows it. Remove it, or put each table in a file of its own.") : null;
            if (kind == RowKind.Empty && time is null && id < 0 && row.Count >= layout.Header.Length)
            {
                (firstEmpty, empties) = (empties == 0 ? row.Number : firstEmpty, empties + 1);
            }
        }

        return null;
    }

    /// <summary>Whether a row that <see cref="NextAny"/> gave is data.</summary>
    public bool IsData(Row row) => KindOf(row, time?.Read(row) ?? default) == RowKind.Data;

    /// <summary>The next row below the header, whatever it is.</summary>
    public Row? NextAny()
    {
        if ((++ticks & 4095) == 0)
        {
            options.Cancellation.ThrowIfCancellationRequested();
        }

        return replayed < head.Count ? head[replayed++] : headIsAll ? null : source.Next();
    }

    /// <summary>May pass over rows that have the id of <paramref name="last"/>, which <see cref="NextAny"/> has just given.</summary>
    public void SkipSameId(Row last)
    {
        if (id == 0 && replayed == head.Count && last != head[^1])
        {
            source.SkipAlike();
        }
    }

    /// <summary>Goes back to the first row of data.</summary>
    public void Restart()
    {
        replayed = layout.FirstData;
        if (!headIsAll)
        {
            source.Restart();
            for (int i = 0; i < head.Count; i++)
            {
                source.Next();
            }
        }
    }

    private static bool StartsWithDigit(Row row) => row[0] is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..];

    private static string Text(Row row) => string.Join(' ', Enumerable.Range(0, Math.Min(row.Width, 20)).Select(cell => row[cell].ToString())).Trim();

    private RowKind KindOf(Row row, Stamp stamp) =>
        stamp.IsTime || !hasNotes || (time is null && StartsWithDigit(row)) ? RowKind.Data : Notes.KindOf(row, layout.HeaderRow, time?.Main ?? -1, id);

    private Row Checked(Row row, string? note, long empties, long firstEmpty)
    {
        if (note is not null)
        {
            throw new InputException(note);
        }

        if (needsFullRows && row.Count < layout.Header.Length && row.Count > 1)
        {
            throw new InputException(Invariant($"Line {row.Number} has {Wording.Count(row.Count, "cell")} for {layout.Header.Length} columns, and spaces do not show which are empty. Write NA for a missing value."));
        }

        if (empties == 0 || options.EmptyRowsAreMissing == false || (options.EmptyRowsAreMissing is null && Collector.Count == 0))
        {
            return row;
        }

        (waiting, emptyRows) = options.EmptyRowsAreMissing is null
            ? throw new InputException(Invariant($"{source.RowNoun} {firstEmpty} is empty, and with no time column it can be a missing value or nothing. Say which with --empty-rows missing or --empty-rows skip."))
            : (row, empties - 1);
        return blank;
    }
}
