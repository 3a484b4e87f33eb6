using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Says which columns were taken for the time.</summary>
internal static class TimeChoice
{
    /// <summary>A wide file shows its rivals for the time among this many leading columns.</summary>
    private const int ColumnsLookedAt = 50;

    public static Message Describe(RowCollector collector)
    {
        if (collector.Time is not { } time)
        {
            return "no column is the time, so the rows are numbered as they stand";
        }

        // The corner of a header often names its own row, and not the times below it.
        if (time is { Main: 0, Parts: [] } && TimeNames.Within(collector.Names[0]) == TimeName.None)
        {
            return "the time is the first column";
        }

        IEnumerable<int> columns = Enumerable.Range(0, collector.Names.Count).Where(time.Uses);
        return $"the time is {Wording.List(columns.Select(column => Wording.Quote(collector.Names[column])))}";
    }

    /// <summary>
    /// Whether a reader could have expected another choice: a second column has dates, numbers further along were taken
    /// under a name that says nothing, or there is no time though a column of text might have been meant as one.
    /// </summary>
    public static bool IsInDoubt(RowCollector collector, List<Row> sample, IReadOnlyList<string> labels)
    {
        if (sample.Count == 0)
        {
            return false;
        }

        Row row = sample[0];
        TimeReader? time = collector.Time;
        bool IsOther(int column) =>
            column != collector.Id && time?.Uses(column) != true && !labels.Contains(collector.Names[column]);

        IEnumerable<int> others = Enumerable.Range(0, Math.Min(collector.Names.Count, ColumnsLookedAt)).Where(IsOther);
        CellKind rival = time is null ? CellKind.Text : CellKind.Date;
        if (others.Any(column => CellSurvey.KindOf(row[column]) == rival))
        {
            return true;
        }

        return time is { Main: > 1 }
            && TimeNames.Within(time.Name) == TimeName.None
            && RowCells.IsNumber(row, time.Main);
    }
}
