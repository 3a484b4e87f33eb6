using System.Runtime.CompilerServices;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Parsing;

/// <summary>Collects the numbers of one column, for one series after another.</summary>
/// <param name="index">The column's place in a row.</param>
/// <param name="name">Its name.</param>
/// <param name="role">What its first cells showed it to be; null if they were all missing.</param>
/// <param name="decimalMark">Its decimal mark, where that is known.</param>
/// <param name="missing">Further spellings of a missing value.</param>
/// <param name="holdsFlags">Whether TRUE and FALSE are 1 and 0.</param>
internal sealed class ColumnBuffer(
    int index,
    string name,
    ColumnRole? role,
    char? decimalMark,
    string[] missing,
    bool holdsFlags
)
{
    /// <summary>A digit is never taken for the mark, so with this one the fast path reads only whole numbers.</summary>
    private const char UnknownMark = '0';

    private const int InitialCapacity = 8;

    /// <summary>Only this much of a cell that is no number is kept for a message.</summary>
    private const int LongestBadText = 100;

    /// <summary>The spellings of a missing value that are numbers, so that -999 matches -999.0 too.</summary>
    private readonly double[] missingNumbers = Array.ConvertAll(missing, NumberOrNaN);
    private double[] values = [];
    private char mark = decimalMark ?? UnknownMark;
    private int percentCount;

    // The first cell such as <1, and how many there are.
    private string? firstBound;
    private int boundCount;

    // The first cell that is no number, its row, and how many there are.
    private string? badText;
    private int badRow;
    private int badCount;

    /// <summary>The cells such as 1.234, which can be read in two ways until a later cell settles the mark.</summary>
    private List<AmbiguousCell>? ambiguous;
    private string? firstAmbiguousText;

    /// <summary>The cells that are no numbers, where they are kept and there have been any.</summary>
    private TextCells? texts;

    public int Index => index;

    /// <summary>The most distinct texts that are kept. A column that has more keeps none from then on.</summary>
    public int MostLevels { get; set; }

    /// <summary>
    /// Whether the column is text that is not kept and has its example, so that no more need be read.
    /// </summary>
    private bool IsFinished => role == ColumnRole.Text && badText is not null && MostLevels == 0;

    private TextCells? KeptTexts => MostLevels == 0 ? null : texts ??= new TextCells();

    /// <summary>Adds a number that has been read already; <paramref name="position"/> is the count so far.</summary>
    public void AddNumber(double number, int position)
    {
        if (!IsFinished)
        {
            MakeRoom(position);
            values[position] = number;
        }
    }

    /// <summary>Adds the cell of a row of text; <paramref name="position"/> is the count so far.</summary>
    public void AddText(Row row, int position)
    {
        if (!IsFinished)
        {
            AddCell(row[index], row.IsTyped(index), position);
        }
    }

    /// <summary>Adds the cells of many rows; <paramref name="position"/> is the count so far.</summary>
    /// <remarks>
    /// It is optimised from its first call, since its vectors are not compiled ahead of time and are slow until then.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPlain(PlainRows rows, int position)
    {
        if (IsFinished)
        {
            return;
        }

        MakeRoom(position + rows.Count - 1);
        Span<double> added = values.AsSpan(position, rows.Count);
        for (int row = 0; row < added.Length; row++)
        {
            (int start, int end) = rows.BoundsOf(row, index);
            if (missing.Length == 0 && BlockNumber.TryRead(rows.Text, start, end, mark, out double value))
            {
                added[row] = value;
            }
            else if (!IsFinished)
            {
                AddCell(rows[row, index], isTyped: false, position + row);
            }
        }
    }

    /// <summary>The same for the time column, whose bare numbers have been read already.</summary>
    public void AddPlainTimes(PlainRows rows, ReadOnlySpan<ParsedTime> times, int position)
    {
        for (int row = 0; row < rows.Count && !IsFinished; row++)
        {
            if (times[row].Form == TimeForm.Number)
            {
                AddNumber(times[row].Number, position + row);
            }
            else
            {
                AddCell(rows[row, index], isTyped: false, position + row);
            }
        }
    }

    /// <summary>
    /// Adds the cell of a row that has typed values; <paramref name="position"/> is the count so far.
    /// </summary>
    public void AddTyped(Row row, int position)
    {
        if (row.TryGetNumber(index, out double number))
        {
            AddNumber(NaNIfMissing(number), position);
        }
        else
        {
            AddText(row, position);
        }
    }

    /// <summary>Why the first <paramref name="count"/> values cannot be taken, or null.</summary>
    public Message? FindFault(int count)
    {
        if (role == ColumnRole.Text)
        {
            return null;
        }

        if (ambiguous is not null)
        {
            Message point = Setting.DecimalMark.Worded("ReadOptions.DecimalMark = '.'", "point");
            Message comma = Setting.DecimalMark.Worded("ReadOptions.DecimalMark = ','", "comma");
            return $"Column {Wording.Quote(name)} has numbers such as {Wording.Quote(firstAmbiguousText!)}, whose mark "
                + Message.Of($"can set off decimals or thousands. Give the decimal mark with {point} or {comma}.");
        }

        // Zero is the same on either scale, and counts on neither side.
        if (percentCount > 0 && values.Take(count).Count(value => Math.Abs(value) > 0) > percentCount)
        {
            return $"Column {Wording.Quote(name)} has numbers with a per-cent sign and without, "
                + "which may differ in scale. Write them all alike.";
        }

        return null;
    }

    /// <summary>What the user should know of the values so far, or null.</summary>
    public Notice? FindNotice()
    {
        if (boundCount == 0 || role == ColumnRole.Text)
        {
            return null;
        }

        string cells = $"{Wording.Count(boundCount, "cell")} such as {Wording.Quote(firstBound!)}";
        return new Notice(NoticeKind.SuspectData, $"Column {Wording.Quote(name)} has {cells}, read as half the bound.");
    }

    /// <summary>The first <paramref name="count"/> values as a column. The buffer starts again.</summary>
    public Column Take(int count)
    {
        double[] taken = IsFinished ? Vectors.Filled(count, double.NaN) : values.AsSpan(0, count).ToArray();
        var column = new Column(name, taken, role ?? RoleOf(taken), badText, badRow);
        if (MostLevels > 0 && (badText is not null || IsEmptyText(column)))
        {
            column = KeptTexts!.ToLevels(column);
        }

        texts = null;
        badText = null;
        badRow = 0;
        badCount = 0;
        percentCount = 0;
        boundCount = 0;
        ambiguous = null;
        return column;
    }

    private static double NumberOrNaN(string text) =>
        NumberText.TryRead(text, '.', out double value) ? value : double.NaN;

    /// <summary>Whether this is a column of text in which one series of many has only empty cells.</summary>
    private static bool IsEmptyText(Column column) =>
        column.Role == ColumnRole.Text && Vectors.CountObserved(column.Values) == 0;

    private ColumnRole RoleOf(double[] taken)
    {
        int numbers = taken.Count(value => !double.IsNaN(value));
        return badCount > ColumnSurvey.MostTextsPerNumber * numbers ? ColumnRole.Text : ColumnRole.Series;
    }

    private void AddCell(ReadOnlySpan<char> cell, bool isTyped, int position)
    {
        MakeRoom(position);
        if (!NumberText.TryPlain(cell, mark, out double value) || missing.Length > 0)
        {
            value = ReadInFull(cell, isTyped, position);
        }

        values[position] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int position)
    {
        if (position >= values.Length)
        {
            Grow(position + 1);
        }
    }

    private void Grow(int leastLength)
    {
        int length = Math.Max(leastLength, Math.Max(InitialCapacity, 2 * values.Length));
        double[] larger = GC.AllocateUninitializedArray<double>(length);
        values.CopyTo(larger, 0);
        values = larger;
    }

    private double NaNIfMissing(double number) =>
        missingNumbers.Length > 0 && Array.IndexOf(missingNumbers, number) >= 0 ? double.NaN : number;

    /// <summary>Reads a cell that may be missing, formatted, a flag or no number at all.</summary>
    private double ReadInFull(ReadOnlySpan<char> cell, bool isTyped, int position)
    {
        if (texts?.TryAddKnown(cell, position) == true)
        {
            badCount++;
            return double.NaN;
        }

        if (NumberText.IsMissing(cell) || Words.IsAmong(cell, missing))
        {
            if (!cell.IsEmpty)
            {
                KeptTexts?.AddMissing(position);
            }

            return double.NaN;
        }

        // Among text, <18 and 3M are labels.
        bool isLabel = role == ColumnRole.Text && (NumberText.IsBound(cell) || char.IsLetter(cell[^1]));
        if (!isLabel && TryReadNumber(cell, isTyped ? '.' : mark, position, out double value))
        {
            percentCount += value != 0 && cell.Contains('%') ? 1 : 0;
            if (NumberText.IsBound(cell) && boundCount++ == 0)
            {
                firstBound = cell.ToString();
            }

            return NaNIfMissing(value);
        }

        if (holdsFlags && NumberText.TryReadFlag(cell, out double flag))
        {
            return flag;
        }

        if (badCount == 0)
        {
            badText = cell[..Math.Min(cell.Length, LongestBadText)].ToString();
            badRow = position;
        }

        badCount++;
        KeptTexts?.Add(cell, position);
        if (texts?.LevelCount > MostLevels)
        {
            MostLevels = 0;
            texts = null;
        }

        return double.NaN;
    }

    /// <summary>While the mark is unknown, the first number that has only one reading settles it.</summary>
    private bool TryReadNumber(ReadOnlySpan<char> cell, char cellMark, int position, out double value)
    {
        if (cellMark != UnknownMark)
        {
            return NumberText.TryRead(cell, cellMark, out value);
        }

        bool readsByPoint = NumberText.TryRead(cell, '.', out double byPoint);
        bool readsByComma = NumberText.TryRead(cell, ',', out double byComma);
        if (readsByPoint != readsByComma)
        {
            SettleMark(readsByPoint ? '.' : ',');
            value = readsByPoint ? byPoint : byComma;
            return true;
        }

        // For now the cell's own mark is taken to set off thousands.
        char ownMark = cell.Contains(',') ? ',' : '.';
        value = ownMark == ',' ? byPoint : byComma;
        if (readsByPoint && byPoint != byComma)
        {
            if (ambiguous is null)
            {
                ambiguous = [];
                firstAmbiguousText = cell.ToString();
            }

            ambiguous.Add(new AmbiguousCell(position, ownMark));
        }

        return readsByPoint;
    }

    /// <summary>Sets the decimal mark, and corrects the earlier cells that have it.</summary>
    private void SettleMark(char settled)
    {
        mark = settled;
        foreach (AmbiguousCell cell in ambiguous ?? [])
        {
            // The value was kept as a whole number, so that this one division rounds correctly.
            if (cell.Mark == settled)
            {
                values[cell.Row] /= 1000;
            }
        }

        ambiguous = null;
    }

    private readonly record struct AmbiguousCell(int Row, char Mark);
}
