using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>The first rows of a source, on which a column, or several together, can be tried as the time.</summary>
/// <param name="names">The name of each column, as the source has it.</param>
/// <param name="rows">The first rows.</param>
/// <param name="id">The id column, or -1.</param>
internal sealed class TimeSample(string[] names, List<Row> rows, int id)
{
    /// <summary>The order in which finer parts are sought. The last stands for a name that says nothing.</summary>
    private static readonly TimeName[] FinerParts =
    [
        TimeName.Month,
        TimeName.Week,
        TimeName.Quarter,
        TimeName.Day,
        TimeName.Hour,
        TimeName.Period,
        TimeName.Minute,
        TimeName.None,
    ];

    private readonly int[] seriesOfRow = NumberSeries(rows, id);

    /// <summary>Tries one column as the time, in the user's pattern or else in the spelling that suits it.</summary>
    public TimeEvidence Examine(int column, TimePattern? pattern = null)
    {
        TimeEvidence Under(TimeReader reader) => new(reader, rows, seriesOfRow, TimeNames.Within(names[column]));

        TimeEvidence evidence = Under(new TimeReader(column, names[column], Parts: []) { Spelling = pattern });
        return pattern is null ? new SpellingChoice(evidence, rows, Under).Best() : evidence;
    }

    /// <summary>Adds the month, day, hour and so on from other columns, while the rows need them to differ.</summary>
    public TimeEvidence Complete(TimeEvidence evidence)
    {
        TimeEvidence byMonths = Complete(evidence, FinerParts);
        if (!byMonths.Repeats || !byMonths.Reader.Has(PartUnit.Month))
        {
            return byMonths;
        }

        // Weeks and days of the year do not divide a month, though one may stand beside them.
        TimeEvidence byOthers = Complete(
            evidence,
            Array.FindAll(FinerParts, name => name is not (TimeName.Month or TimeName.Quarter))
        );
        return byOthers.Repeats ? byMonths : byOthers;
    }

    private TimeEvidence Complete(TimeEvidence evidence, TimeName[] parts)
    {
        foreach (TimeName name in parts)
        {
            for (int column = 0; column < names.Length && evidence.MayBeCoarse; column++)
            {
                if (column != id && !evidence.Reader.Uses(column))
                {
                    evidence = RefineIfMarked(evidence, column, name) ?? evidence;
                }
            }
        }

        return evidence;
    }

    /// <summary>Adds one column as a finer part of the time; null if it holds none.</summary>
    /// <param name="coarse">The time so far.</param>
    /// <param name="column">The column.</param>
    /// <param name="name">What its name says.</param>
    /// <param name="isTrusted">Whether bare numbers may be a part though the name does not say which.</param>
    public TimeEvidence? Refine(TimeEvidence coarse, int column, TimeName name, bool isTrusted)
    {
        TimeEvidence? best = null;
        foreach (TimePart part in new PartChoice(coarse, column, names[column], rows).Candidates(name, isTrusted))
        {
            var finer = new TimeEvidence(coarse.Reader.With(part), rows, seriesOfRow, TimeName.None);
            if (finer.IsSpelled && (best is null || finer.Times.Length > best.Times.Length))
            {
                best = finer;
            }
        }

        return best;
    }

    private static int[] NumberSeries(List<Row> rows, int id)
    {
        var seriesOfRow = new int[rows.Count];
        if (id < 0)
        {
            return seriesOfRow;
        }

        var numbers = new Dictionary<string, int>(StringComparer.Ordinal);
        for (int row = 0; row < rows.Count; row++)
        {
            string series = rows[row][id].ToString();
            numbers.TryAdd(series, numbers.Count);
            seriesOfRow[row] = numbers[series];
        }

        return seriesOfRow;
    }

    /// <summary>Adds a column if its name, its place or its cells mark it as the part that is sought.</summary>
    private TimeEvidence? RefineIfMarked(TimeEvidence coarse, int column, TimeName sought)
    {
        if (sought == TimeName.None)
        {
            bool isMarked = PartNames.NamesSecond(names[column]) || IsNeighbourOfWords(column, coarse.Reader);
            return isMarked ? Refine(coarse, column, sought, isTrusted: true) : null;
        }

        if (PartNamed(names[column]) == sought)
        {
            return Refine(coarse, column, sought, isTrusted: false);
        }

        // So slight a sign counts only if every row bears it out.
        TimeEvidence? finer = IsHinted(coarse, column, sought)
            ? Refine(coarse, column, sought, isTrusted: false)
            : null;
        return finer?.Times.Length == coarse.Times.Length ? finer : null;
    }

    private static TimeName PartNamed(string name)
    {
        if (PartNames.NamesDayOfYear(name))
        {
            return TimeName.Day;
        }

        return PartNames.NamesInterval(name) ? TimeName.Period : TimeNames.Within(name);
    }

    /// <summary>After a year, an abbreviation marks a part. In a file with no names, so does coming next.</summary>
    private bool IsHinted(TimeEvidence coarse, int column, TimeName sought)
    {
        TimeReader reader = coarse.Reader;
        bool startsWithYear = coarse.Meaning == NumericTime.Year || reader.Parts is [{ DividesDay: false }, ..];
        if (!startsWithYear || (sought == TimeName.Minute && !reader.Has(PartUnit.Hour)))
        {
            return false;
        }

        bool comesNext =
            names[column] == ColumnLookup.DefaultName(column)
            && reader.Parts is [.., var last]
            && column == last.Column + 1;
        return comesNext || PartNames.Abbreviates(names[column], sought);
    }

    /// <summary>
    /// Under a name that says nothing only a neighbour counts, and only if it holds words or clock times.
    /// </summary>
    private bool IsNeighbourOfWords(int column, TimeReader reader)
    {
        if (Math.Abs(column - reader.Main) != 1 || rows.Count == 0)
        {
            return false;
        }

        ReadOnlySpan<char> firstCell = rows[0][column];
        return !firstCell.IsEmpty && !NumberText.IsNumber(firstCell);
    }
}
