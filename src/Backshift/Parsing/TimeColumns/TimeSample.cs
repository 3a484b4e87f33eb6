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

    /// <summary>Tries one column as the time.</summary>
    public TimeEvidence Examine(int column)
    {
        var reader = new TimeReader(column, names[column], Parts: []);
        return new TimeEvidence(reader, rows, seriesOfRow, TimeNames.Within(names[column]));
    }

    /// <summary>Adds the month, day, hour and so on from other columns, while the rows need them to differ.</summary>
    public TimeEvidence Complete(TimeEvidence evidence)
    {
        foreach (TimeName name in FinerParts)
        {
            for (int column = 0; column < names.Length && evidence.MayBeCoarse; column++)
            {
                if (MayHoldPart(column, name, evidence.Reader))
                {
                    evidence = Refine(evidence, column, name, mayBeBareHour: name == TimeName.None) ?? evidence;
                }
            }
        }

        return evidence;
    }

    /// <summary>Adds one column as a finer part of the time; null if it holds none.</summary>
    /// <param name="coarse">The time so far.</param>
    /// <param name="column">The column.</param>
    /// <param name="name">What its name says.</param>
    /// <param name="mayBeBareHour">Whether it may be the hour though neither its name nor a colon says so.</param>
    public TimeEvidence? Refine(TimeEvidence coarse, int column, TimeName name, bool mayBeBareHour)
    {
        TimeEvidence? best = null;
        foreach (TimeName unit in UnitsToTry(coarse, column, name, mayBeBareHour))
        {
            if (unit == TimeName.Hour && !CanTakeHour(coarse))
            {
                continue;
            }

            var finer = new TimeEvidence(coarse.Reader.With(column, unit), rows, seriesOfRow, TimeName.None);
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

    /// <summary>Whether the times can be days, and have no time of day yet.</summary>
    private static bool CanTakeHour(TimeEvidence coarse)
    {
        bool mayBeDays = coarse.Meaning is NumericTime.None or NumericTime.Serial or NumericTime.CompactDate;
        return mayBeDays && !Array.Exists(coarse.Times, time => time.HasDay && time.Key % TimeSpan.TicksPerDay != 0);
    }

    private bool MayHoldPart(int column, TimeName name, TimeReader reader)
    {
        if (column == id || reader.Uses(column))
        {
            return false;
        }

        if (name != TimeName.None)
        {
            return TimeNames.Within(names[column]) == name;
        }

        // Under any other name only a neighbour counts, and only if it holds words or clock times.
        if (Math.Abs(column - reader.Main) != 1 || rows.Count == 0)
        {
            return false;
        }

        ReadOnlySpan<char> firstCell = rows[0][column];
        return !firstCell.IsEmpty && !NumberText.IsNumber(firstCell);
    }

    /// <summary>What a column may hold. Of two units that fit as many rows, the first is taken.</summary>
    private TimeName[] UnitsToTry(TimeEvidence coarse, int column, TimeName name, bool mayBeBareHour)
    {
        if (name is not (TimeName.None or TimeName.Period or TimeName.Date or TimeName.RowNumber))
        {
            return [name];
        }

        if (coarse.Meaning == NumericTime.Year)
        {
            // Numbers that stop at 4 are known for quarters only if another year follows.
            bool isOneYear = Array.TrueForAll(coarse.Times, year => year == coarse.Times[0]);
            return isOneYear ? [TimeName.Month, TimeName.Quarter] : [TimeName.Quarter, TimeName.Month];
        }

        bool mayBeHour = mayBeBareHour || (rows.Count > 0 && rows[0][column].Contains(':'));
        return mayBeHour ? [TimeName.Hour] : [];
    }
}
