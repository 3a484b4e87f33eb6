using Backshift.Data;
using Backshift.Tests.Support;
using Microsoft.Data.Sqlite;

namespace Backshift.Tests.Data;

public sealed class TableSourceTests
{
    [Fact]
    public void A_query_gives_a_series_a_panel_or_sums()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        Table Query(string sql, string? id = null, Aggregation? aggregation = null)
        {
            using SqliteCommand command = connection.CreateCommand();
            command.CommandText = sql;
            using SqliteDataReader reader = command.ExecuteReader();
            return Table.FromReader(reader, id: id, aggregation: aggregation);
        }

        Table series = Query("""
            CREATE TABLE sales (shop TEXT, sold TEXT, amount REAL, units INTEGER);
            INSERT INTO sales VALUES ('a', '2024-04-30', 0.1 + 0.2, 4), ('a', '2024-01-31', 1.125, 1), ('a', '2024-02-29', NULL, 'two'), ('b', '2024-01-31', 7, 5);
            SELECT sold, amount, units FROM sales WHERE shop = 'a';
            """);
        Assert.Equal("monthly, 2024-01-31 to 2024-04-30", series.Time.ToString());
        Assert.Equal([1.125, double.NaN, double.NaN, 0.1 + 0.2], series["amount"]);
        Expect.Refused(() => series["units"], "'two' at 2024-02-29");
        Assert.Equal("2024-01-31 of 'b'", Query("SELECT * FROM sales", id: "shop").Where(4));
        Assert.Equal([8.125, 0.1 + 0.2], Query("SELECT sold, amount FROM sales WHERE amount > 0", aggregation: Aggregation.Sum(CalendarUnit.Quarter))["amount"]);
        Assert.Equal(2500, Query("WITH RECURSIVE n(t) AS (SELECT 1 UNION ALL SELECT t + 1 FROM n WHERE t < 2500) SELECT t, t AS y FROM n")["y"][2499]);
    }

    [Fact]
    public void Records_give_a_column_for_each_property()
    {
        Table table = Table.FromRecords<Reading>([new(new(2024, 3, 1), 2.5m, null, true), new(new(2024, 1, 1), 1.125m, 3, false)]);
        Assert.Equal("every 2 months, 2024-01-01 to 2024-03-01", table.Time.ToString());
        Assert.Equal([1.125, 2.5], table["price"]);
        Assert.Equal([3, double.NaN], table["units"]);
        Assert.Equal([0, 1], table["promoted"]);
    }

    [Fact]
    public void A_panel_of_arrays_is_sorted_by_unit_and_time_with_its_gaps_kept()
    {
        Table panel = Table.FromPanel(["b", "a", "a", "b"], [2001, 2002, 2000, 2000], ("y", [4, 2, 1, 3]));
        Assert.Equal([1, double.NaN, 2, 3, 4], panel.Numbers("y"));
        Assert.Equal("2001 of 'b'", panel.Where(4));
        Expect.Refused(() => Table.FromPanel(["a", "a"], [1, 1], ("y", [1, 2])), "repeated in the unit 'a'");
        Expect.Refused(() => Table.FromPanel(["a"], [1, 2], ("y", [1])), "1 unit for 2 times");
    }

    private sealed record Reading(DateOnly Taken, decimal Price, int? Units, bool Promoted);
}
