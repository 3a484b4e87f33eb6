using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Finds the header among the rows above the data. Each row that could be one is scored cell by cell, and the best
/// wins: the row that names most columns, and above all those that the user named.
/// </summary>
internal sealed class HeaderSearch(List<Row> rows, CellSurvey survey, string[] wanted, bool isSpaced)
{
    /// <summary>The index that stands for no header.</summary>
    public const int None = -1;

    /// <summary>
    /// For a cell that a header may have but other rows often do: a unit, a number, or an empty corner.
    /// </summary>
    private const int WeakNameScore = 1;

    private const int NameScore = 2;

    /// <summary>For a name such as date or year, which hardly stands anywhere but in a header.</summary>
    private const int TimeNameScore = 4;

    /// <summary>On top, for a name that the user gave. It outweighs the other names of any but a wide table.</summary>
    private const int WantedNameScore = 20;

    /// <summary>For a row that starts with #. It may be the header, but loses to an equal that is no comment.</summary>
    private const int CommentPenalty = 1;

    /// <summary>For a row with an empty one below it, since a header stands close above its data.</summary>
    private const int DistancePenalty = 2;

    /// <summary>A commented header stands within this many rows of its data.</summary>
    private const int ReachOfComment = 3;

    /// <summary>Among rows that each give a property of the series, the one with such a label names them.</summary>
    private static readonly string[] TitleLabels = ["title", "titel", "libellé"];

    /// <summary>The names that the options give, or that are taken without any.</summary>
    public static string[] WantedNames(ReadOptions options)
    {
        string[] lists =
        [
            options.IdColumn ?? ColumnPlan.ConventionalId,
            options.TimeColumn ?? ColumnPlan.ConventionalTime,
        ];
        IEnumerable<string> parts = options.IdColumn?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        IEnumerable<string> filtered = options.Where.Select(condition => condition.Split('=')[0].Trim());
        string[] all = [.. options.Columns ?? [], .. options.AlternativeColumns ?? [], .. lists, .. parts, .. filtered];
        return Array.FindAll(all, name => name != "");
    }

    /// <summary>The index of the header; <see cref="None"/> where only titles stand above the data.</summary>
    public int Find()
    {
        int best = BestAboveData();
        if (best == None && survey.DataStart < survey.Cells.Length && NamesNumberedSeries(survey.DataStart))
        {
            return survey.DataStart;
        }

        return best;
    }

    private int BestAboveData()
    {
        int lastEmpty = LastEmptyAboveData();
        bool fileHasValues = survey.Columns.Length > 0;
        int best = None;
        int bestScore = int.MinValue;
        for (int index = 0; index < survey.DataStart; index++)
        {
            if (!CouldBeHeader(index) || (best != None && RowClassifier.Repeats(rows[index], rows[best])))
            {
                continue;
            }

            int score = Score(index);
            if (best != None && IsMistypedFirstValue(index, score, best))
            {
                break;
            }

            if (index < lastEmpty)
            {
                score -= DistancePenalty;
            }

            // Of two as good, the upper is a title, unless the file has no values at all.
            if (score > bestScore || (score == bestScore && fileHasValues))
            {
                best = index;
                bestScore = score;
            }
        }

        return best;
    }

    private int LastEmptyAboveData()
    {
        int index = survey.DataStart - 1;
        while (index >= 0 && survey.Cells[index].Length > 0)
        {
            index--;
        }

        return index;
    }

    /// <summary>
    /// A header has a name that the user gave; or else it is not data, and names most of the columns.
    /// </summary>
    private bool CouldBeHeader(int index)
    {
        if (isSpaced && rows[index][0].StartsWith('#') && !FitsColumnsBelow(index))
        {
            return false;
        }

        if (CountWantedNames(index) > 0)
        {
            return true;
        }

        int names = CountNames(index);
        if (names == 0 || survey.AppearanceOf(index) == RowAppearance.Data || survey.IsAllMissing(index))
        {
            return false;
        }

        bool namesMostColumns = 2 * names > survey.FilledColumnCount;
        return namesMostColumns || NamesAllButRowNames(rows[index], names) || NamesAllButTime(index, names);
    }

    /// <summary>The words of a comment are names only if there is one for each column, close above the data.</summary>
    private bool FitsColumnsBelow(int index) =>
        rows[index].Count == survey.Columns.Length && index >= survey.DataStart - ReachOfComment;

    /// <summary>A year and its month may lead the rows with no names of their own.</summary>
    private bool NamesAllButTime(int index, int names)
    {
        const int TimeColumns = 2;
        bool leadsWithYears = survey.DataStart < rows.Count && RowCells.Year(rows[survey.DataStart][0]) > 0;
        bool startsEmpty = rows[index][0].IsEmpty && rows[index][1].IsEmpty;
        return leadsWithYears && startsEmpty && names == survey.FilledColumnCount - TimeColumns;
    }

    /// <summary>
    /// A column of row names has no name of its own: its cell is empty, or is left out of the header.
    /// </summary>
    private bool NamesAllButRowNames(Row row, int names)
    {
        if (names != survey.FilledColumnCount - 1)
        {
            return false;
        }

        bool isOneShort = row.Count < survey.FilledColumnCount;
        return row[0].IsEmpty || (isOneShort && !IsPhrase(row[0]));
    }

    /// <summary>How much a row looks like the names of the columns.</summary>
    private int Score(int index)
    {
        int score = WantedNameScore * CountWantedNames(index);
        for (int column = 0; column < survey.Cells[index].Length; column++)
        {
            score += CellScore(rows[index], column, survey.Cells[index][column]);
        }

        return rows[index][0].StartsWith('#') ? score - CommentPenalty : score;
    }

    private int CellScore(Row row, int column, CellKind kind)
    {
        ReadOnlySpan<char> name = ColumnNaming.NameIn(row, column);
        if (name.IsEmpty)
        {
            return column == 0 ? WeakNameScore : 0;
        }

        // A heading that spans several columns is often written into each of them.
        bool repeatsNeighbour = column > 0 && name.SequenceEqual(row[column - 1]);
        if (repeatsNeighbour || !StandsOverData(column))
        {
            return 0;
        }

        if (StartsLikeUnit(name) || char.IsAsciiDigit(name[0]) || CellSurvey.IsValue(kind))
        {
            return WeakNameScore;
        }

        return NamesTimeColumn(name, column) || (column == 0 && NamesSeries(name)) ? TimeNameScore : NameScore;
    }

    /// <summary>Far to the right, "Date" or "Index" is as likely to be one word of a name that is stacked.</summary>
    private bool NamesTimeColumn(ReadOnlySpan<char> name, int column)
    {
        const int LeadingColumns = 3;
        bool mayHoldTimes = column < LeadingColumns || survey.Columns.ElementAtOrDefault(column) == CellKind.Date;
        return mayHoldTimes && TimeNames.Of(name) != TimeName.None;
    }

    /// <summary>A row of titles names the series, unless a true header stands right above the data.</summary>
    private bool NamesSeries(ReadOnlySpan<char> label)
    {
        Row last = rows[survey.DataStart - 1];
        bool hasHeader = last.Width > 1 && !last[1].IsEmpty && TimeNames.Within(last[0].ToString()) != TimeName.None;
        return Words.IsAmong(label, TitleLabels) && !hasHeader;
    }

    /// <summary>In a file with no values, every column counts.</summary>
    private bool StandsOverData(int column)
    {
        CellKind[] columns = survey.Columns;
        return columns.Length == 0 || (column < columns.Length && columns[column] != CellKind.Missing);
    }

    private int CountNames(int index)
    {
        int count = 0;
        for (int column = 0; column < survey.Cells[index].Length; column++)
        {
            count += ColumnNaming.NameIn(rows[index], column).IsEmpty ? 0 : 1;
        }

        return count;
    }

    private int CountWantedNames(int index)
    {
        int count = 0;
        for (int column = 0; column < survey.Cells[index].Length; column++)
        {
            count += Words.IsAmong(ColumnNaming.NameIn(rows[index], column), wanted) ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// In a lone column, text just under the header is more likely a typo in the first value than a second header.
    /// </summary>
    private bool IsMistypedFirstValue(int index, int score, int header)
    {
        if (survey.Columns.Length != 1 || index != header + 1 || score >= WantedNameScore)
        {
            return false;
        }

        return !IsTitleOverName(rows[header][0], rows[index][0]);
    }

    /// <summary>
    /// Whether a row that starts like data names columns all the same: numbered series, under no name for the time.
    /// </summary>
    private bool NamesNumberedSeries(int index)
    {
        Row row = rows[index];
        if (survey.Cells[index].Length < 2 || !row[0].IsEmpty)
        {
            return false;
        }

        // pandas numbers unnamed columns from 0.
        CellKind firstColumn = survey.Columns[0];
        return firstColumn == CellKind.Date || (firstColumn == CellKind.Number && row[1] is "0");
    }

    /// <summary>Whether the upper of two cells is a comment, or a phrase over a name.</summary>
    private static bool IsTitleOverName(ReadOnlySpan<char> upper, ReadOnlySpan<char> lower)
    {
        bool isComment = upper.StartsWith("# ") || upper.StartsWith("```");
        return isComment || (IsPhrase(upper) && !CouldBeMeantAsValue(lower));
    }

    /// <summary>Whether text may be an attempt at a value or at a missing one, such as 1O5, n/a or none.</summary>
    private static bool CouldBeMeantAsValue(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || !char.IsLetter(text[0])
        || text.ContainsAny('/', '?')
        || text.ContainsAnyInRange('0', '9')
        || Words.IsAmong(text, ["inf", "infinity", "none", "missing"]);

    private static bool IsPhrase(ReadOnlySpan<char> text) => text.ContainsAny(' ', ':');

    private static bool StartsLikeUnit(ReadOnlySpan<char> text) =>
        text[0] is '(' or '[' or '-' or '%' or '$' or '€' or '£';
}
