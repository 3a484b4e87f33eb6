using System.Globalization;
using Backshift.Data;
using Backshift.Parsing;
using Backshift.Tests.Support;
using Microsoft.Data.Sqlite;

namespace Backshift.Tests.Parsing;

public sealed class TypedSourceTests
{
    private const string CreateSales = """
        CREATE TABLE sales (shop TEXT, sold TEXT, amount REAL, units INTEGER);
        INSERT INTO sales VALUES
            ('a', '2024-04-30', 0.1 + 0.2, 4),
            ('a', '2024-01-31', 1.125, 1),
            ('a', '2024-02-29', NULL, 'two'),
            ('b', '2024-01-31', 7, 5);
        """;

    [Fact]
    public void A_query_gives_a_series()
    {
        Table series = Query("SELECT sold, amount, units FROM sales WHERE shop = 'a'");

        Assert.Equal("monthly, 2024-01-31 to 2024-04-30", series.Time.ToString());
        Assert.Equal([1.125, double.NaN, double.NaN, 0.1 + 0.2], series["amount"]);
        Expect.Refused(() => series["units"], "'two' at 2024-02-29");
    }

    [Fact]
    public void A_query_gives_a_panel_or_sums()
    {
        Aggregation quarterly = Aggregation.Sum(CalendarUnit.Quarter);

        Table panel = Query("SELECT * FROM sales", id: "shop");
        Table sums = Query("SELECT sold, amount FROM sales WHERE amount > 0", aggregation: quarterly);

        Assert.Equal("2024-01-31 of 'b'", panel.Where(4));
        Assert.Equal([8.125, 0.1 + 0.2], sums["amount"]);
    }

    [Fact]
    public void A_query_is_read_past_the_rows_that_decide_its_columns()
    {
        Table table = Query(
            """
            WITH RECURSIVE n(t) AS (SELECT 1 UNION ALL SELECT t + 1 FROM n WHERE t < 2500)
            SELECT t, t AS y FROM n
            """
        );

        Assert.Equal(2500, table["y"][2499]);
    }

    [Fact]
    public void Records_give_a_column_for_each_property()
    {
        var march = new Reading(new DateOnly(2024, 3, 1), Price: 2.5m, Units: null, Promoted: true);
        var january = new Reading(new DateOnly(2024, 1, 1), Price: 1.125m, Units: 3, Promoted: false);

        Table table = Table.FromRecords([march, january]);

        Assert.Equal("every 2 months, 2024-01-01 to 2024-03-01", table.Time.ToString());
        Assert.Equal([1.125, 2.5], table["price"]);
        Assert.Equal([3, double.NaN], table["units"]);
        Assert.Equal([0, 1], table["promoted"]);
    }

    [Fact]
    public void A_typed_number_is_the_double_nearest_to_its_decimal_spelling()
    {
        var random = new Random(4);
        object[] numbers = [.. Enumerable.Range(0, 2_000).SelectMany(_ => NumbersOfEachType(random))];
        static double Spelled(object number) => double.Parse(Invariant($"{number}"), CultureInfo.InvariantCulture);

        Table table = Table.FromRecords(numbers.Select(number => new { Y = number }));

        Assert.Equal(numbers.Select(Spelled), table["y"]);
    }

    [Fact]
    public void A_typed_NaN_is_missing_and_an_infinity_is_no_number()
    {
        static Table Read(params double[] values) => Table.FromRecords(values.Select(value => new { Y = value }));

        Assert.Equal([1, double.NaN, 3], Read(1, double.NaN, 3)["y"]);
        Expect.Refused(() => Read(1, double.PositiveInfinity, 3)["y"], "'Infinity' at 2");
    }

    [Fact]
    public void Typed_times_keep_their_offsets_and_typed_ids_all_their_digits()
    {
        const long Id = (1L << 53) + 1;
        var start = new DateTimeOffset(2024, 1, 1, 9, 0, 0, TimeSpan.FromHours(-5));
        var records = Enumerable
            .Range(0, 3)
            .Select(t => new
            {
                Shop = Id,
                Time = start.AddHours(t),
                Y = 0.5 * t,
            });

        Table panel = Table.FromRecords(records, id: "Shop");

        Assert.Equal("2024-01-01 11:00-05:00 of '9007199254740993'", panel.Where(2));
    }

    [Fact]
    public void A_typed_cell_is_spelled_only_when_its_text_is_asked_for()
    {
        var row = new Row();
        row.AddValue(new DateTime(2024, 1, 31));
        row.AddValue(2.50m);
        Row copy = row.Copy();

        Assert.Equal(ParsedTime.OfDate(2024, 1, 31), copy.TimeAt(0));
        Assert.True(copy.TryGetNumber(1, out double number));
        Assert.Equal(2.5, number);
        Assert.Empty(copy.Text);
        Assert.Equal("2.50", copy[1].ToString());
        Assert.Equal("2024-01-31", copy[0].ToString());
    }

    private static object[] NumbersOfEachType(Random random) =>
        [
            random.NextDouble(),
            random.NextSingle(),
            random.NextInt64(),
            -random.NextInt64(1L << 56) / 1000m,
            random.Next() / 7m,
        ];

    private static Table Query(string sql, string? id = null, Aggregation? aggregation = null)
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = CreateSales + sql;
        using SqliteDataReader reader = command.ExecuteReader();
        return Table.FromReader(reader, id: id, aggregation: aggregation);
    }

    private sealed record Reading(DateOnly Taken, decimal Price, int? Units, bool Promoted);
}
