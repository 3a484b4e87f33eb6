using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Mends the lines of a table that is laid out with spaces, where an empty cell leaves no trace and any word makes a
/// cell. It goes by the last two full lines, if their cells end at the same places.
/// </summary>
internal sealed class SpacedLines
{
    /// <summary>Where in its line each cell of the last line of numbers ended.</summary>
    private int[] ends = [];

    /// <summary>Whether the line before that one had the same ends, and wider gaps than single spaces.</summary>
    private bool isAligned;

    /// <param name="row">A line, whose cells point into the text.</param>
    /// <param name="lineStart">Where in that text the line starts.</param>
    public void Mend(Row row, int lineStart)
    {
        if (row.Count > 1 && row[0] is "#")
        {
            JoinCommentSign(row);
            return;
        }

        if (row.Count < 2 || row[0] is not [>= '0' and <= '9', ..])
        {
            return;
        }

        if (EndsAlike(row, lineStart))
        {
            isAligned = isAligned || row.Text.AsSpan(lineStart, ends[^1]).Contains("  ", StringComparison.Ordinal);
            DropRemark(row);
        }
        else if (!isAligned || row.Count >= ends.Length || !TryPlaceCells(row, lineStart))
        {
            RememberEnds(row, lineStart);
        }
    }

    private static int End(Row row, int cell) => row.Bounds[(2 * cell) + 1];

    /// <summary>
    /// The sign belongs to the first name, so that the names of a commented header keep their places.
    /// </summary>
    private static void JoinCommentSign(Row row)
    {
        Array.Copy(row.Bounds, 3, row.Bounds, 1, (2 * row.Count) - 3);
        row.Count--;
    }

    /// <summary>A mark such as * may follow a number, past the place where the others end.</summary>
    private static bool EndsAt(Row row, int cell, int end) =>
        End(row, cell) == end || (End(row, cell) == end + 1 && row[cell] is [.., '*' or '#']);

    private void RememberEnds(Row row, int lineStart)
    {
        Array.Resize(ref ends, row.Count);
        for (int cell = 0; cell < ends.Length; cell++)
        {
            ends[cell] = End(row, cell) - lineStart;
        }

        isAligned = false;
    }

    private bool EndsAlike(Row row, int lineStart)
    {
        if (ends.Length == 0 || row.Count < ends.Length)
        {
            return false;
        }

        for (int cell = 0; cell < ends.Length; cell++)
        {
            if (!EndsAt(row, cell, lineStart + ends[cell]))
            {
                return false;
            }
        }

        // Further numbers make it the first line of a wider table.
        return RowCells.CountNumbers(row, ends.Length, row.Count) == 0;
    }

    /// <summary>Words past the last column of numbers, such as "Provisional", are no cells.</summary>
    private void DropRemark(Row row)
    {
        int next = ends.Length;
        if (!isAligned || row.Count == next)
        {
            return;
        }

        // After a single space, or after another word, a word may be the rest of the last cell.
        bool isSetOff = row.Bounds[2 * next] - End(row, next - 1) > 1 && !row[next - 1].ContainsAnyInRange('A', 'z');
        if (isSetOff && row[next] is [var first, _, _, _, _, ..] && char.IsLetter(first))
        {
            row.Count = ends.Length;
        }
    }

    /// <summary>Gives a short line its empty cells, if each of the others ends where a column does.</summary>
    private bool TryPlaceCells(Row row, int lineStart)
    {
        int[] bounds = new int[2 * ends.Length];
        int placed = 0;
        for (int column = 0; column < ends.Length && placed < row.Count; column++)
        {
            if (EndsAt(row, placed, lineStart + ends[column]))
            {
                Array.Copy(row.Bounds, 2 * placed++, bounds, 2 * column, 2);
            }
        }

        if (placed < row.Count)
        {
            return false;
        }

        bounds.CopyTo(row.Reserve(ends.Length), 0);
        row.Count = ends.Length;
        return true;
    }
}
