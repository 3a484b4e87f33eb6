using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>
/// Where a fit's rows find their clusters, and the absorbed effects that the small-sample factor counts.
/// </summary>
/// <param name="Formula">The fit's formula, which may define the name of the clusters.</param>
/// <param name="Table">The table that the fit was made from.</param>
/// <param name="FirstRow">The row of the table that is period 0 of one series.</param>
internal sealed record Clustering(Formula Formula, Table Table, int FirstRow)
{
    /// <summary>The absorbed unit effects. They count only where some unit lies in several clusters.</summary>
    public int UnitEffects { get; init; }

    /// <summary>The absorbed period effects, which always count.</summary>
    public int PeriodEffects { get; init; }

    /// <summary>The number of each row's cluster: its value of a column or, with no column, its unit.</summary>
    /// <exception cref="InputException">A row has no cluster.</exception>
    public int[] Of(RowIndex rows, string? columnName)
    {
        if (columnName is null)
        {
            return rows.Units
                ?? throw new InputException(
                    "One series has no cluster standard errors until a column names the clusters. "
                        + Message.Of($"Name it with {Setting.Cluster}.")
                );
        }

        Column column = RequireLabels(columnName);
        Dictionary<double, int> numbers = [];
        var clusters = new int[rows.Count];
        for (int row = 0; row < clusters.Length; row++)
        {
            int source = RowOfTable(rows, row);
            if (column.IsEmptyAt(source))
            {
                throw new InputException(
                    $"The row at {Table.Where(source)} is in no cluster, since {Wording.Quote(column.Name)} is missing "
                        + "there. Fill it in, or leave the row out."
                );
            }

            numbers.TryAdd(column.Values[source], numbers.Count);
            clusters[row] = numbers[column.Values[source]];
        }

        return clusters;
    }

    /// <summary>The absorbed effects that count among the k of the factor (n - 1) / (n - k).</summary>
    public int CountedEffects(RowIndex rows, int[] clusters)
    {
        bool SplitsUnit(int row) => rows.DistanceFromPrevious(row) is not null && clusters[row] != clusters[row - 1];

        bool countsUnits = UnitEffects > 0 && Enumerable.Range(0, rows.Count).Any(SplitsUnit);
        return PeriodEffects + (countsUnits ? UnitEffects : 0);
    }

    private Column RequireLabels(string name)
    {
        Column column = new SettingColumn(Formula, name).Labels(Table);
        if (Table.Source is not null)
        {
            throw new InputException(
                $"Column {Wording.Quote(column.Name)} has been aggregated, so its values no longer name clusters."
            );
        }

        if (column is { BadText: not null, Levels: null })
        {
            throw Table.NotNumbers(column);
        }

        return column;
    }

    private int RowOfTable(RowIndex rows, int row)
    {
        if (Table.Units is not { } units)
        {
            return FirstRow + rows.Periods[row];
        }

        int unit = rows.Units![row];
        return units.Starts[unit] + rows.Periods[row] - units.FirstPeriods[unit];
    }
}
