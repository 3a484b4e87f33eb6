namespace Backshift.Parsing;

/// <summary>What the first cells of a column hold, and what they show of its decimal mark.</summary>
internal sealed class ColumnSurvey
{
    private readonly int numbers,
        texts,
        flags,
        twoWays;
    private readonly bool hasHundreds,
        hasThousands,
        hasTrailingZero;
    private readonly char twoWayMark;

    public ColumnSurvey(List<Row> sample, int column, string[] missing)
    {
        foreach (Row row in sample)
        {
            ReadOnlySpan<char> cell = row[column];
            if (NumberText.IsMissing(cell) || NumberText.IsAmong(cell, missing))
            {
                continue;
            }

            bool byPoint = NumberText.TryRead(cell, '.', out double withPoint);
            if (byPoint && (row.IsTyped(column) || !cell.ContainsAny('.', ',')))
            {
                numbers++;
                hasHundreds |= Math.Abs(withPoint) is >= 100 and < 1000;
                hasThousands |= Math.Abs(withPoint) >= 1000;
                continue;
            }

            bool byComma = NumberText.TryRead(cell, ',', out _);
            numbers += byPoint || byComma ? 1 : 0;
            texts += byPoint || byComma ? 0 : 1;
            flags += ColumnBuffer.Flag(cell) is null ? 0 : 1;
            Points += byPoint && !byComma ? 1 : 0;
            Commas += byComma && !byPoint ? 1 : 0;
            if (byPoint && byComma)
            {
                (twoWays, twoWayMark) = (twoWays + 1, cell.Contains('.') ? '.' : ',');
                hasTrailingZero |= cell[^1] == '0';
            }
        }
    }

    /// <summary>The cells that are numbers only if the decimal mark is a point.</summary>
    public int Points { get; }

    /// <summary>The cells that are numbers only if it is a comma.</summary>
    public int Commas { get; }

    public bool IsEmpty => numbers + texts == 0;

    /// <summary>Whether the cells are all TRUE or FALSE.</summary>
    public bool IsFlags => flags > 0 && flags == numbers + texts;

    public bool IsText => !IsFlags && texts > 3 * numbers;

    /// <summary>The column's decimal mark, given the evidence of all columns together; null while nothing settles it.</summary>
    public char? Mark(int allPoints, int allCommas, bool assumesPoint)
    {
        // Where a point is the custom, 1.234 speaks for it, so that one slip of 1,5 cannot turn the rest into thousands.
        int points = Points + (assumesPoint && twoWayMark == '.' ? twoWays : 0);
        if (2 * Math.Max(points, Commas) > Points + Commas + twoWays && (Points + Commas > 0 || allCommas <= allPoints))
        {
            return points >= Commas ? '.' : ',';
        }

        return allPoints != allCommas && !(assumesPoint && Commas > 0 && points > Commas)
                ? (allPoints > allCommas ? '.' : ',')
            : assumesPoint ? '.'
            : twoWays == 0 ? null
            // Beside a bare 1500, the mark in 1.234 sets off no thousands. Beside a bare 987, 1.120 would not have kept a decimal zero.
            : hasThousands ? twoWayMark
            : hasHundreds && hasTrailingZero ? (twoWayMark == '.' ? ',' : '.')
            : null;
    }
}
