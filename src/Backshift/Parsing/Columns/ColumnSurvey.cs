namespace Backshift.Parsing;

/// <summary>The cells that are numbers only if the decimal mark is a point, and only if it is a comma.</summary>
internal readonly record struct MarkVotes(int Points, int Commas)
{
    public static MarkVotes operator +(MarkVotes first, MarkVotes second) =>
        new(first.Points + second.Points, first.Commas + second.Commas);
}

/// <summary>What the first cells of a column hold, and what they show of its decimal mark.</summary>
internal sealed class ColumnSurvey
{
    /// <summary>
    /// A column is text, and not numbers with typos, if it has more than this many texts to a number.
    /// </summary>
    public const int MostTextsPerNumber = 3;

    private int numbers;
    private int texts;
    private int flags;
    private int points;
    private int commas;

    // The cells such as 1.234, which are numbers under either mark; the mark of the last; and whether any ends in 0.
    private int ambiguous;
    private char ambiguousMark;
    private bool hasAmbiguousFinalZero;

    // The sizes of the numbers that have no mark in their text.
    private bool hasBareHundreds;
    private bool hasBareThousands;

    /// <param name="sample">The first rows.</param>
    /// <param name="column">The column's place in a row.</param>
    /// <param name="missing">Further spellings of a missing value, which only a cell's text can match.</param>
    public ColumnSurvey(List<Row> sample, int column, string[] missing)
    {
        foreach (Row row in sample)
        {
            bool needsText = !row.HasValues || missing.Length > 0;
            if (!needsText && row.TryGetNumber(column, out double number))
            {
                CountBareNumber(number);
            }
            else if (!needsText && row.HoldsDate(column))
            {
                texts++;
            }
            else
            {
                CountText(row, column, missing);
            }
        }
    }

    public MarkVotes Votes => new(points, commas);

    public bool IsEmpty => numbers + texts == 0;

    /// <summary>Whether the cells are all TRUE or FALSE.</summary>
    public bool IsFlags => flags > 0 && flags == numbers + texts;

    public bool IsText => !IsFlags && texts > MostTextsPerNumber * numbers;

    /// <summary>
    /// The column's decimal mark: by its own majority, else by that of all columns together, else by custom, else by
    /// the sizes of its other numbers. Null while nothing settles it.
    /// </summary>
    /// <param name="votesOfAll">The votes of all the columns of numbers.</param>
    /// <param name="assumesPoint">Whether a point is the custom in this kind of source.</param>
    public char? DecimalMark(MarkVotes votesOfAll, bool assumesPoint)
    {
        // Where a point is the custom, 1.234 speaks for it, so that one stray 1,5 cannot turn the rest to thousands.
        int forPoint = points + (assumesPoint && ambiguousMark == '.' ? ambiguous : 0);
        bool hasMajority = 2 * Math.Max(forPoint, commas) > points + commas + ambiguous;

        // A majority that rests on custom alone yields to other columns that show a comma.
        bool restsOnCustom = points + commas == 0;
        bool othersShowComma = votesOfAll.Commas > votesOfAll.Points;
        if (hasMajority && !(restsOnCustom && othersShowComma))
        {
            return forPoint >= commas ? '.' : ',';
        }

        // The column's own commas count among the votes of all, and must not prevail there if they are its typos.
        bool commasAreTypos = assumesPoint && commas > 0 && forPoint > commas;
        if (votesOfAll.Points != votesOfAll.Commas && !commasAreTypos)
        {
            return othersShowComma ? ',' : '.';
        }

        return assumesPoint ? '.' : MarkBySizes();
    }

    private char? MarkBySizes()
    {
        if (ambiguous == 0)
        {
            return null;
        }

        // Beside a bare 1500, the mark in 1.234 sets off no thousands.
        if (hasBareThousands)
        {
            return ambiguousMark;
        }

        // Beside a bare 987, 1.120 would not have kept a decimal zero, so its mark does set off thousands.
        if (hasBareHundreds && hasAmbiguousFinalZero)
        {
            return ambiguousMark == '.' ? ',' : '.';
        }

        return null;
    }

    private void CountBareNumber(double number)
    {
        numbers++;
        hasBareHundreds |= Math.Abs(number) is >= 100 and < 1000;
        hasBareThousands |= Math.Abs(number) >= 1000;
    }

    private void CountText(Row row, int column, string[] missing)
    {
        ReadOnlySpan<char> cell = row[column];
        if (NumberText.IsMissing(cell) || Words.IsAmong(cell, missing))
        {
            return;
        }

        bool readsByPoint = NumberText.TryRead(cell, '.', out double number);
        if (readsByPoint && (row.IsTyped(column) || !cell.ContainsAny('.', ',')))
        {
            CountBareNumber(number);
            return;
        }

        bool readsByComma = NumberText.TryRead(cell, ',', out _);
        if (!readsByPoint && !readsByComma)
        {
            texts++;
            flags += NumberText.TryReadFlag(cell, out _) ? 1 : 0;
            return;
        }

        numbers++;
        if (readsByPoint && readsByComma)
        {
            ambiguous++;
            ambiguousMark = cell.Contains('.') ? '.' : ',';
            hasAmbiguousFinalZero |= cell[^1] == '0';
        }
        else if (readsByPoint)
        {
            points++;
        }
        else
        {
            commas++;
        }
    }
}
