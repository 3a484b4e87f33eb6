using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Parsing;

/// <summary>Collects the numbers of one column, for one series after another.</summary>
/// <param name="index">The column's place in a row.</param>
/// <param name="name">Its name.</param>
/// <param name="role">What its first cells showed it to be; null if they were all missing.</param>
/// <param name="mark">Its decimal mark, where that is known.</param>
/// <param name="missing">Further spellings of a missing value.</param>
/// <param name="holdsFlags">Whether TRUE and FALSE are 1 and 0.</param>
internal sealed class ColumnBuffer(
    int index,
    string name,
    ColumnRole? role,
    char? mark,
    string[] missing,
    bool holdsFlags
)
{
    private const char NoMark = '0';

    private readonly double[] missingNumbers = Array.ConvertAll(missing, text =>
        NumberText.TryRead(text, '.', out double value) ? value : double.NaN
    );
    private double[] values = [];
    private char mark = mark ?? NoMark;
    private string? badText;
    private int badRow,
        badCount,
        percentCount;

    /// <summary>The rows whose one mark can be read in two ways, with that mark, until a later cell settles it.</summary>
    private List<(int Row, char Mark)>? open;
    private string? openText;

    public int Index => index;

    public static double? Flag(ReadOnlySpan<char> cell) =>
        cell.Equals("true", StringComparison.OrdinalIgnoreCase) ? 1
        : cell.Equals("false", StringComparison.OrdinalIgnoreCase) ? 0
        : null;

    /// <summary>Reads the row's cell as the value at <paramref name="position"/>, which is the next, unless its number is already <paramref name="known"/>.</summary>
    /// <param name="row">The row.</param>
    /// <param name="position">The number of values so far.</param>
    /// <param name="known">The cell's number, or NaN.</param>
    public void Add(Row row, int position, double known = double.NaN)
    {
        if (role == ColumnRole.Text && badText is not null)
        {
            return;
        }

        if (position == values.Length)
        {
            double[] larger = GC.AllocateUninitializedArray<double>(Math.Max(8, 2 * position));
            values.CopyTo(larger, 0);
            values = larger;
        }

        double value = known;
        if (double.IsNaN(known) && (!NumberText.TryPlain(row[index], mark, out value) || missing.Length > 0))
        {
            value = ReadSlowly(row, position);
        }

        values[position] = value;
    }

    /// <summary>Why the first <paramref name="count"/> values cannot be taken, or null.</summary>
    public string? Doubt(int count) =>
        role == ColumnRole.Text ? null
        : open is not null
            ? $"Column {Wording.Quote(name)} has numbers such as {Wording.Quote(openText!)}, whose mark can set off decimals or thousands. Give the decimal mark with --decimal point or --decimal comma."
        : percentCount > 0 && values.Take(count).Count(value => Math.Abs(value) > 0) > percentCount
            ? $"Column {Wording.Quote(name)} has numbers with a per-cent sign and without, which may differ in scale. Write them all alike."
        : null;

    /// <summary>The first <paramref name="count"/> values as a column. The buffer starts again.</summary>
    public Column Take(int count)
    {
        double[] taken =
            role == ColumnRole.Text && badText is not null
                ? Vectors.Filled(count, double.NaN)
                : values.AsSpan(0, count).ToArray();
        ColumnRole found = role
            ?? (badCount > 3 * taken.Count(value => !double.IsNaN(value)) ? ColumnRole.Text : ColumnRole.Series);
        var column = new Column(name, taken, found, badText, badRow);
        (badText, badRow, badCount, percentCount, open) = (null, 0, 0, 0, null);
        return column;
    }

    private double ReadSlowly(Row row, int position)
    {
        ReadOnlySpan<char> cell = row[index];
        if (NumberText.IsMissing(cell) || NumberText.IsAmong(cell, missing))
        {
            return double.NaN;
        }

        if (
            row.IsTyped(index) ? NumberText.TryRead(cell, '.', out double value)
            : mark != NoMark ? NumberText.TryRead(cell, mark, out value)
            : TrySettle(cell, position, out value)
        )
        {
            percentCount += value != 0 && cell.Contains('%') ? 1 : 0;
            return Array.IndexOf(missingNumbers, value) < 0 ? value : double.NaN;
        }

        if (holdsFlags && Flag(cell) is { } flag)
        {
            return flag;
        }

        if (badCount++ == 0)
        {
            (badText, badRow) = (cell[..Math.Min(cell.Length, 100)].ToString(), position);
        }

        return double.NaN;
    }

    /// <summary>Reads a number while the decimal mark is unknown. The first that has only one reading settles it, for those before it too.</summary>
    private bool TrySettle(ReadOnlySpan<char> cell, int position, out double value)
    {
        bool byPoint = NumberText.TryRead(cell, '.', out double withPoint),
            byComma = NumberText.TryRead(cell, ',', out double withComma);
        value = byPoint && (!byComma || cell.Contains(',')) ? withPoint : withComma;
        if (byPoint && byComma && withPoint != withComma)
        {
            openText = open is null ? cell.ToString() : openText;
            (open ??= []).Add((position, cell.Contains(',') ? ',' : '.'));
        }
        else if (byPoint != byComma)
        {
            mark = byPoint ? '.' : ',';
            foreach ((int row, char own) in open ?? [])
            {
                // It was kept as thousands, a whole number, so that this one division rounds correctly.
                values[row] /= own == mark ? 1000 : 1;
            }

            open = null;
        }

        return byPoint || byComma;
    }
}
