namespace Backshift.Data;

/// <summary>What a column holds.</summary>
internal enum ColumnRole
{
    /// <summary>Numbers, perhaps with a typo: a candidate for the response where no formula names one.</summary>
    Series,

    /// <summary>Numbers that give the time or number the rows. A formula may still name them.</summary>
    Index,

    /// <summary>Mostly text.</summary>
    Text,

    /// <summary>
    /// A product of other columns that a formula asked for, taken on the rows before they were aggregated.
    /// </summary>
    Product,
}

/// <summary>A column of a table.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Values">The value of each row; NaN is missing.</param>
/// <param name="Role">What it holds.</param>
/// <param name="BadText">A cell that is not a number, if it has one. Using the column is then an error.</param>
/// <param name="BadRow">The row of that cell.</param>
internal sealed record Column(
    string Name,
    double[] Values,
    ColumnRole Role = ColumnRole.Series,
    string? BadText = null,
    int BadRow = 0
)
{
    /// <summary>
    /// The distinct texts of a column that is not all numbers, in no order. Its values are then places among them, and
    /// no quantities. Null for a column of numbers, and for text that was not kept.
    /// </summary>
    public string[]? Levels { get; init; }

    /// <summary>The row and file of <see cref="BadText"/>, where the source has many files.</summary>
    public string? BadPlace { get; init; }

    /// <summary>Whether a row has no value: it is missing, or an empty cell of text.</summary>
    public bool IsEmptyAt(int row) => double.IsNaN(Values[row]) || Levels?[(int)Values[row]] == LevelCodes.Empty;

    /// <summary>
    /// The column coded by the levels of another, which keep their places; its own new ones follow them. If it was read
    /// as numbers, each number is a level.
    /// </summary>
    public Column InLevels(string[] known)
    {
        var codes = new LevelCodes(known);
        double CodeOf(double value)
        {
            if (Levels is null)
            {
                return codes.Of(value);
            }

            return double.IsNaN(value) ? value : codes.Of(Levels[(int)value]);
        }

        double[] values = Array.ConvertAll(Values, CodeOf);
        return new Column(Name, values, ColumnRole.Text) { Levels = codes.ToArray() };
    }

    /// <summary>The same column with other values, and with nothing of its source but its name and levels.</summary>
    public Column Holding(double[] values) =>
        new(Name, values, Levels is null ? ColumnRole.Series : ColumnRole.Text) { Levels = Levels };

    /// <summary>The column of some rows, given in rising order. It has the bad cell only if they include it.</summary>
    public Column Select(int[] rows)
    {
        int badRow = BadText is null ? -1 : Array.BinarySearch(rows, BadRow);
        return this with
        {
            Values = Array.ConvertAll(rows, row => Values[row]),
            BadText = badRow < 0 ? null : BadText,
            BadRow = Math.Max(0, badRow),
        };
    }
}
