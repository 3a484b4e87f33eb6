namespace Backshift.Parsing;

/// <summary>
/// Finds the <see cref="ColumnSpelling"/> of a column that the usual spellings read badly, or wrongly.
/// </summary>
/// <param name="usual">How the column looks under the usual spellings.</param>
/// <param name="rows">The first rows.</param>
/// <param name="examine">Tries a reader on them.</param>
internal sealed class SpellingChoice(TimeEvidence usual, List<Row> rows, Func<TimeReader, TimeEvidence> examine)
{
    /// <summary>
    /// Fewer unread cells than this share are notes or typos, which no other spelling should explain.
    /// </summary>
    private const double LeastUnreadShare = 0.1;

    private readonly int column = usual.Reader.Main;
    private readonly TimeName name = TimeNames.Within(usual.Reader.Name);

    /// <summary>The column under the spelling that reads most of it.</summary>
    public TimeEvidence Best()
    {
        if (usual.IsNumeric || rows.Count == 0)
        {
            return usual;
        }

        // These two look like usual spellings, so the number of cells that are read cannot choose them.
        if (name == TimeName.Week && usual.Times is [{ HasDay: false }, ..] && Try(new YearWeekSpelling()) is { } weeks)
        {
            return Array.TrueForAll(weeks.Times, week => week.HasDay) ? weeks : usual;
        }

        bool isBuddhist =
            BuddhistSpelling.MayBeIn(rows[0][column]) && BuddhistSpelling.MayBeIn(rows[rows.Count / 2][column]);
        if (isBuddhist && Try(new BuddhistSpelling()) is { } common)
        {
            return common;
        }

        return rows.Count - usual.Times.Length > LeastUnreadShare * rows.Count ? BestForUnread() : usual;
    }

    private TimeEvidence BestForUnread()
    {
        List<Row> unread = rows.FindAll(row =>
            UnreadableTimes.HasDigits(row[column]) && !usual.Reader.Read(row).IsTime
        );
        if (unread.Count <= LeastUnreadShare * rows.Count)
        {
            return usual;
        }

        string example = unread[unread.Count / 2][column].ToString();
        if (!name.NamesTime() && !UnreadableTimes.LooksLikeTime(example))
        {
            return usual;
        }

        TimeEvidence best = usual;
        foreach (ColumnSpelling spelling in ColumnSpelling.All)
        {
            bool mayFit = unread.Count >= spelling.FewestCells && spelling.Read(example).IsTime;
            if (mayFit && Try(spelling) is { } own && own.Times.Length > best.Times.Length)
            {
                best = own;
            }
        }

        return best;
    }

    private TimeEvidence? Try(ColumnSpelling spelling)
    {
        if (!rows.Exists(row => spelling.IsShownBy(row[column])))
        {
            return null;
        }

        TimeEvidence evidence = examine(usual.Reader with { Spelling = spelling });
        return evidence.IsSpelled && (evidence.KeepsOrder || !spelling.NeedsOrder) ? evidence : null;
    }
}
