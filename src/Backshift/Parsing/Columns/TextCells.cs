using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Collects the cells of one column that are not numbers, so that it can become a column of levels. Each distinct text
/// is kept once.
/// </summary>
internal sealed class TextCells
{
    /// <summary>The code of a cell such as NA, which is missing where an empty one may be a level.</summary>
    private const int Missing = -1;

    private readonly LevelCodes codes = new();
    private readonly List<(int Row, int Code)> cells = [];

    public int LevelCount => codes.Count;

    /// <summary>Adds a cell if its text has been added before, which spares reading it as a number.</summary>
    public bool TryAddKnown(ReadOnlySpan<char> text, int row)
    {
        if (codes.Count == 0 || !codes.TryFind(text, out int code))
        {
            return false;
        }

        cells.Add((row, code));
        return true;
    }

    public void Add(ReadOnlySpan<char> text, int row) => cells.Add((row, codes.Of(text.ToString())));

    public void AddMissing(int row) => cells.Add((row, Missing));

    /// <summary>The column with these cells, its numbers and its empty cells all as levels.</summary>
    /// <param name="numbers">The column as it was read, with NaN in each cell that is no number.</param>
    public Column ToLevels(Column numbers)
    {
        var values = new double[numbers.Values.Length];
        int next = 0;
        for (int row = 0; row < values.Length; row++)
        {
            bool isAdded = next < cells.Count && cells[next].Row == row;
            int code = isAdded ? cells[next++].Code : codes.Of(numbers.Values[row]);
            values[row] = code == Missing ? double.NaN : code;
        }

        return numbers with
        {
            Values = values,
            Levels = codes.ToArray(),
        };
    }
}
