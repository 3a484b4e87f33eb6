using Backshift.Data;
using Backshift.Files;
using Parquet;
using Parquet.Serialization;

namespace Backshift.Tests.Files;

public sealed class ParquetTests
{
    private const int Shops = 3;

    [Fact]
    public async Task Parquet_is_read_across_row_groups_with_its_types_and_nulls()
    {
        Sale[] sales = [.. Enumerable.Range(0, 6000).Select(SaleAt)];
        byte[] bytes = await WriteAsync(sales, rowsInGroup: 2500);
        var options = new ReadOptions { IdColumn = "shop", Columns = ["amount", "price", "tax", "open"] };

        using DataFile file = TableFile.Open(new Text.Pipe(bytes), options);
        Table table = file.ReadEach().ToList()[1].Load();

        Assert.Equal("daily, 2000-01-01 to 2005-06-22", table.Time.ToString());
        Assert.Equal(sales.Where(sale => sale.Shop == "s1").Select(sale => sale.Amount ?? double.NaN), table["amount"]);
        Assert.Equal(0.1, table["price"][1999]);
        Assert.Equal(1.125, table["tax"][0]);
        Assert.Equal([0, 1], table["open"].Take(2));
        Text.Refused(() => TableFile.Read(new MemoryStream(bytes[..^20])), "Parquet");
    }

    [Theory]
    [InlineData("ds", "daily, 2024-01-01 to 2024-01-20")]
    [InlineData("micros", "hourly, 2024-01-01 00:00 to 2024-01-01 19:00")]
    [InlineData("day", "daily, 2024-01-01 to 2024-01-20")]
    public void Parquet_as_Arrow_writes_it_is_read(string time, string expected)
    {
        using FileStream stream = File.OpenRead(Text.Fixture("arrow.parquet"));
        using DataFile file = TableFile.Open(stream, new() { TimeColumn = time });
        NamedTable[] all = [.. file.ReadEach()];

        Assert.Equal(["a", "b"], all.Select(series => series.Id));
        Assert.Equal(expected, all[1].Load().Time.ToString());
        Assert.Equal([double.NaN, 21.5], all[1].Load()["y"].Take(2));
    }

    /// <summary>The shops take turns, day by day. The second shop's second amount is missing.</summary>
    private static Sale SaleAt(int row) =>
        new()
        {
            Shop = Invariant($"s{row % Shops}"),
            Day = new DateTime(2000, 1, 1).AddDays(row / Shops),
            Amount = row == Shops + 1 ? null : row / 7.0,
            Price = 0.1f,
            Tax = 1.125m,
            Open = row % 2 == 0,
        };

    private static async Task<byte[]> WriteAsync(Sale[] sales, int rowsInGroup)
    {
        using var stream = new MemoryStream();
        await ParquetSerializer.SerializeAsync(sales, stream, new ParquetOptions { RowGroupSize = rowsInGroup });
        return stream.ToArray();
    }

    private sealed class Sale
    {
        public string? Shop { get; set; }

        public DateTime Day { get; set; }

        public double? Amount { get; set; }

        public float Price { get; set; }

        public decimal Tax { get; set; }

        public bool Open { get; set; }
    }
}
