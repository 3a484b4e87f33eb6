using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Finds the columns whose cells say which series a row belongs to.</summary>
internal static class LabelColumns
{
    /// <summary>Few of the candidates that together tell the rows apart, or as many rows as can be.</summary>
    /// <param name="rows">Rows that each belong to another series.</param>
    /// <param name="candidates">The columns to choose from.</param>
    /// <param name="areAll">Whether there are no other series. If there are, every column of text is taken.</param>
    public static int[] TellingApart(List<Row> rows, int[] candidates, bool areAll)
    {
        bool IsText(int column) => rows.Exists(row => CellSurvey.KindOf(row[column]) == CellKind.Text);
        bool IsFull(int column) => rows.TrueForAll(row => !row[column].IsEmpty);

        int[] texts = Array.FindAll(candidates, IsText);
        int[] alone = Array.FindAll(texts, column => IsFull(column) && CountDistinct(rows, [column]) == rows.Count);
        if (areAll && alone.Length > 0)
        {
            return [alone[0]];
        }

        // Numbers, such as those of lines, serve only where text does not.
        List<int> chosen = areAll ? [] : [.. texts];
        int distinct = CountDistinct(rows, chosen);
        foreach (int column in texts.Union(candidates))
        {
            int withColumn = CountDistinct(rows, [.. chosen, column]);
            if (withColumn > distinct)
            {
                chosen.Add(column);
                distinct = withColumn;
            }
        }

        return [.. chosen.Order()];
    }

    /// <summary>
    /// The columns that make one series of the rows that share a time; none if no time is shared, or no labels do so.
    /// </summary>
    public static int[] ForSharedTimes(List<Row> sample, TimeReader time, int columnCount)
    {
        const int MostColumnsTried = 50;
        List<Row>[] groups =
        [
            .. sample.Where(row => time.Read(row).IsTime).GroupBy(time.Read).Select(group => group.ToList()),
        ];
        int rowCount = groups.Sum(group => group.Count);
        int Separated(IEnumerable<int> columns) => groups.Sum(group => CountDistinct(group, columns));

        // A label comes again and again, as a value does not.
        bool IsLabel(int column) => !time.Uses(column) && 2 * CountDistinct(sample, [column]) <= rowCount;
        int[] labels = [.. Enumerable.Range(0, Math.Min(columnCount, MostColumnsTried)).Where(IsLabel)];
        List<int> chosen = [];
        int separated = groups.Length;
        while (separated < rowCount && chosen.Count < labels.Length)
        {
            int best = labels.Except(chosen).MaxBy(column => Separated([.. chosen, column]));
            int withBest = Separated([.. chosen, best]);
            if (withBest == separated)
            {
                break;
            }

            chosen.Add(best);
            separated = withBest;
        }

        return separated == rowCount ? [.. chosen.Order()] : [];
    }

    private static int CountDistinct(List<Row> rows, IEnumerable<int> columns) =>
        rows.Select(row => string.Join('\n', columns.Select(column => row[column].ToString()))).Distinct().Count();
}
