using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Ends the rows where their table ends: at the header of another table, at footnotes, or at a total with no label.
/// </summary>
/// <remarks>
/// A row of data has a number or a date in the key column, which is the first column of dates or else of numbers. At
/// any other row, the rows up to the next data are read ahead. If they do not end the table they are given as they are.
/// </remarks>
internal sealed class FirstTable : RowTransform
{
    /// <summary>So many rows with no key are data whose key is missing, and no gap between tables.</summary>
    private const int LongestGap = 200;

    /// <summary>A table that has no key of this kind shows itself by so many rows of numbers under a header.</summary>
    private const int FewestRowsOfTable = 2;

    /// <summary>Text this long among numbers is a footnote, and no typo.</summary>
    private const int ShortestSentence = 30;

    private readonly CellKind[] kinds;
    private readonly int key;
    private readonly bool keyIsTime;
    private readonly bool hasIds;
    private readonly RowClassifier classifier;
    private readonly Queue<Row> readAhead = [];
    private readonly PassedRows total = new();
    private readonly PassedRows titles = new();

    /// <summary>The key of the last row of data, where there are no ids.</summary>
    private readonly char[] lastKey = new char[32];
    private int lastKeyLength;
    private bool lastCameStraight;
    private bool hasEnded;
    private long nextTable;

    private FirstTable(TableRows input, CellKind[] kinds, int key, bool hasIds)
        : base(input)
    {
        this.kinds = kinds;
        this.key = key;
        this.hasIds = hasIds;
        keyIsTime = kinds[key] == CellKind.Date || TimeNames.Of(input.Names[key]).NamesTime();
        classifier = new RowClassifier(input.HeaderRow, timeColumn: -1, idColumn: -1);
    }

    public override Message? Choice
    {
        get
        {
            Message?[] parts = [titles.Describe(RowNoun, "titles"), total.Describe(RowNoun, "no time: a total")];
            if (nextTable > 0)
            {
                Message next = ReadAdvice.RowsFrom(nextTable);
                parts = [.. parts, Message.Of($"took the first of several tables ({next} takes the next)")];
            }

            return ReadingChoices.Join(parts);
        }
    }

    public override bool LeavesOutData => nextTable > 0 || total.Any;

    public static FirstTable? For(TableRows table, CellKind[] kinds, bool hasIds)
    {
        int key = Array.IndexOf(kinds, CellKind.Date);
        if (key < 0)
        {
            key = Array.IndexOf(kinds, CellKind.Number);
        }

        return key < 0 || key >= table.Names.Length ? null : new FirstTable(table, kinds, key, hasIds);
    }

    public override Row? Next()
    {
        if (!lastCameStraight && (readAhead.Count > 0 || hasEnded))
        {
            return readAhead.TryDequeue(out Row? waiting) ? waiting : null;
        }

        Row? row = Input.Next();
        lastCameStraight = row is null || SeemsToHaveKey(row);
        if (lastCameStraight)
        {
            return row;
        }

        CrossGap(row!);
        return readAhead.TryDequeue(out Row? first) ? first : null;
    }

    /// <remarks>Short series would each look through the same keys, so rows with ids come one by one.</remarks>
    public override PlainRows PeekPlain(int width)
    {
        PlainRows rows = lastCameStraight && !hasIds ? Input.PeekPlain() : default;
        int count = 0;
        while (count < rows.Count && SeemsKey(rows[count, key]))
        {
            count++;
        }

        return rows.Take(count);
    }

    public override void SkipPlain(int count)
    {
        KeepKey(Input.PeekPlain()[count - 1, key]);
        Input.SkipPlain(count);
    }

    public override bool TrySkipSameFirstCell() => lastCameStraight && Input.TrySkipSameFirstCell();

    public override void Select(bool[] needed) => SelectWith(needed, key);

    public override void Restart()
    {
        base.Restart();
        readAhead.Clear();
        hasEnded = false;
        lastKeyLength = 0;
    }

    private static bool HasNumber(Row row) => RowCells.CountNumbers(row, 0, row.Count) > 0;

    private bool SeemsToHaveKey(Row row)
    {
        ReadOnlySpan<char> cell = row[key];
        if (!SeemsKey(cell))
        {
            return false;
        }

        KeepKey(cell);
        return true;
    }

    /// <summary>The quick test that nearly every row passes.</summary>
    private bool SeemsKey(ReadOnlySpan<char> cell)
    {
        bool hasDigitAtAnEnd = !cell.IsEmpty && (char.IsAsciiDigit(cell[0]) || char.IsAsciiDigit(cell[^1]));
        return hasDigitAtAnEnd && cell.Length <= lastKey.Length && cell[0] != '#';
    }

    private void KeepKey(ReadOnlySpan<char> cell)
    {
        if (!hasIds)
        {
            cell.CopyTo(lastKey);
            lastKeyLength = cell.Length;
        }
    }

    private bool IsData(Row row) => CellSurvey.IsValue(CellSurvey.KindOf(row[key])) && !IsFootnote(row);

    /// <summary>A numbered footnote has its sentence where the data has numbers.</summary>
    private bool IsFootnote(Row row) =>
        row.Width == key + 2
        && kinds.ElementAtOrDefault(key + 1) == CellKind.Number
        && row[key + 1].Length >= ShortestSentence;

    /// <summary>Reads on from a row that may be no data, and queues those rows that belong to this table.</summary>
    private void CrossGap(Row first)
    {
        List<Row> gap = [];
        int heading = -1;
        int rowsUnderHeading = 0;
        Row? row = first;
        for (; row is not null && gap.Count < LongestGap && !IsData(row); row = Input.Next())
        {
            rowsUnderHeading += heading >= 0 && row.Width > 1 && HasNumber(row) ? 1 : 0;
            if (rowsUnderHeading == FewestRowsOfTable)
            {
                break;
            }

            if (heading < 0 && IsHeading(row, gap))
            {
                heading = gap.Count;
            }

            gap.Add(row.Copy());
        }

        hasEnded = row is null;
        if (row is null)
        {
            DropEnding(gap);
        }
        else if (heading >= 0 && StartsAnotherTable(gap, heading, row))
        {
            hasEnded = true;
            nextTable = gap[gap.FindLastIndex(heading, above => above.Width == 0) + 1].Number;
            gap.RemoveRange(heading, gap.Count - heading);
            gap.RemoveAll(title => title.Number >= nextTable && !HasNumber(title));
            DropEnding(gap);
        }
        else
        {
            DropPageTitles(gap, heading);
            gap.Add(row.Copy());
        }

        gap.ForEach(readAhead.Enqueue);
    }

    /// <summary>A header is several names and no number, and is set off from the rows above it.</summary>
    private bool IsHeading(Row row, List<Row> above)
    {
        bool isSetOff = above.Exists(other => !HasNumber(other));
        if (!isSetOff || row.Width < 2 || row[0].StartsWith('#'))
        {
            return false;
        }

        int names = 0;
        for (int column = 0; column < row.Width; column++)
        {
            CellKind kind = CellSurvey.KindOf(row[column]);
            if (CellSurvey.IsValue(kind))
            {
                return false;
            }

            names += kind == CellKind.Text ? 1 : 0;
        }

        return names > 1 || (names == 1 && IsOwnHeader(row));
    }

    private bool IsOwnHeader(Row row) => HeaderRow is not null && RowClassifier.Repeats(row, HeaderRow);

    private bool IsTitle(Row row) => row.Width > 0 && !row[0].StartsWith('#') && !HasNumber(row) && !IsOwnHeader(row);

    /// <summary>
    /// The same header again only joins files or pages, unless it has a title and the times start again. Other names
    /// start another table, unless the times go on and the names may be a remark.
    /// </summary>
    private bool StartsAnotherTable(List<Row> gap, int heading, Row next)
    {
        if (gap.FindIndex(heading, IsOwnHeader) >= 0)
        {
            return !hasIds && gap.Exists(IsTitle) && !GoesOn(next);
        }

        bool namesKeyAlike = gap[heading][key].Equals(Input.Names[key], StringComparison.OrdinalIgnoreCase);
        bool mayBeRemark = hasIds ? IsData(next) : GoesOn(next);
        return namesKeyAlike || !mayBeRemark;
    }

    /// <summary>
    /// Whether a row's time is spelt as the last one was, and follows it in the order of the first rows.
    /// </summary>
    private bool GoesOn(Row next)
    {
        ParsedTime start = Input.Sample.Find(IsData)?.TimeAt(key) ?? default;
        ParsedTime last = DateText.Read(lastKey.AsSpan(0, lastKeyLength));
        ParsedTime time = next.TimeAt(key);
        bool isOtherNumber = time.Form == TimeForm.Number && Math.Abs(next[key].Length - lastKeyLength) > 1;
        if (!time.IsTime || time.Form != last.Form || time.Form != start.Form || isOtherNumber)
        {
            return false;
        }

        // Before the order of day and month is known, only the start of a table again shows that times do not go on.
        if (time.Form == TimeForm.Unordered)
        {
            return !Input.Sample.Exists(row => row.Number < next.Number && row.TimeAt(key) == time);
        }

        return last.Key >= start.Key ? time.Key > last.Key : time.Key < last.Key;
    }

    /// <summary>Titles over the same header again are those of a page.</summary>
    private void DropPageTitles(List<Row> gap, int heading)
    {
        if (heading >= 0 && gap.Exists(IsOwnHeader))
        {
            gap.FindAll(IsTitle).ForEach(titles.Add);
            gap.RemoveAll(IsTitle);
        }
    }

    /// <summary>
    /// Drops footnotes, and the one row of numbers with no time, from the rows that follow the last data.
    /// </summary>
    private void DropEnding(List<Row> gap)
    {
        gap.RemoveAll(IsFootnote);
        List<Row> untimed = gap.FindAll(row => row[key].IsEmpty && HasNumber(row));
        if (keyIsTime && untimed is [Row only] && classifier.KindOf(only) == RowKind.Data && !HasLabel(only))
        {
            total.Add(only);
            gap.Remove(only);
        }
    }

    /// <summary>A row with an id or other text is one whose time was forgotten.</summary>
    private bool HasLabel(Row row) =>
        Enumerable
            .Range(0, Math.Min(row.Width, kinds.Length))
            .Any(column => kinds[column] == CellKind.Text && !row[column].IsEmpty);
}
