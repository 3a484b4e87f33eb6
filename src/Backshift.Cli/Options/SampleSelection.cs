using Backshift.Data;

namespace Backshift.Cli;

/// <summary>The season to give each series, and its first and last periods. Null leaves each as it was read.</summary>
internal sealed record SampleSelection(int? Period, string? First, string? Last)
{
    public Table Apply(Table table)
    {
        if (table.ColumnNames.Count == 0)
        {
            // A saved series that has vanished comes with an empty table.
            return table;
        }

        Table seasonal = Period is null ? table : table.WithPeriod(Period.Value);
        return First is null && Last is null ? seasonal : seasonal.Between(First, Last);
    }
}
