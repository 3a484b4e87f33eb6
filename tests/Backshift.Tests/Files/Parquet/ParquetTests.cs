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

    [Theory]
    [InlineData("london", "daily, 2021-03-20 to 2021-04-12")]
    [InlineData("fixed", "daily, 2021-03-20 to 2021-04-12")]
    [InlineData("delta", "hourly, 2021-01-01 00:00 to 2021-01-01 23:00")]
    [InlineData("day,clock", "every 6 hours, 2021-05-13 00:00 to 2021-05-18 18:00")]
    public void Times_are_read_in_any_encoding_and_on_the_clock_of_their_zone(string time, string expected)
    {
        Table table = ReadTypes(new() { TimeColumn = time, Columns = ["y"] });

        Assert.Equal(expected, table.Time.ToString());
        Assert.Equal([100, 101.5, 103], table["y"].Take(3));
    }

    [Fact]
    public void A_zone_that_the_user_gives_applies_to_instants_in_UTC()
    {
        Table table = ReadTypes(
            new()
            {
                TimeColumn = "utc",
                Columns = ["y"],
                TimeZone = "Europe/London",
            }
        );
        Assert.Equal("daily, 2021-03-20 to 2021-04-12", table.Time.ToString());
    }

    [Fact]
    public void Half_floats_and_text_stored_as_bytes_are_read()
    {
        var options = new ReadOptions
        {
            TimeColumn = "delta",
            IdColumn = "shop",
            Columns = ["half"],
        };
        using DataFile file = TableFile.Open(Text.Fixture("types.parquet"), options);
        NamedTable shop = Assert.Single(file.ReadEach());

        Assert.Equal("north", shop.Id);
        Assert.Equal([100, 101.5, double.NaN, 104.5], shop.Load()["half"].Take(4));
    }

    [Theory]
    [InlineData("split", "BYTE_STREAM_SPLIT")]
    [InlineData("flag", "RLE")]
    public void A_column_that_the_library_cannot_read_is_refused_by_its_feature(string column, string feature) =>
        Text.Refused(() => ReadTypes(new() { TimeColumn = "delta", Columns = [column] }), $"'{column}'", feature);

    /// <summary>The first and last periods start as pandas 3.0.6 says that they do.</summary>
    [Theory]
    [InlineData("p_y", "1958 to 1981")]
    [InlineData("p_q", "1968-Q3 to 1974-Q2")]
    [InlineData("p_q_mar", "2015-04 to 2021-01")]
    [InlineData("p_m", "1969-06 to 1971-05")]
    [InlineData("p_w", "2024-01-01 to 2024-06-10")]
    [InlineData("p_w_wed", "1969-10-30 to 1970-04-09")]
    [InlineData("p_w_sat", "2023-12-31 to 2024-06-09")]
    [InlineData("p_b", "1969-12-22 to 1970-01-22")]
    [InlineData("p_d", "2024-02-20 to 2024-03-14")]
    [InlineData("p_h", "2024-01-01 05:00 to 2024-01-02 04:00")]
    [InlineData("p_5min", "2024-01-01 05:00 to 2024-01-01 06:55")]
    public void The_periods_of_pandas_are_dated(string time, string expected)
    {
        Table table = TableFile.Read(Text.Fixture("periods.parquet"), new() { TimeColumn = time, Columns = ["y"] });
        Assert.EndsWith(expected, table.Time.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_column_that_is_not_wanted_is_never_read()
    {
        byte[] bytes = await WriteAsync([.. Enumerable.Range(0, 60).Select(SaleAt)], rowsInGroup: 60);
        await using (
            ParquetReader reader = await ParquetReader.CreateAsync(
                new MemoryStream(bytes),
                cancellationToken: TestContext.Current.CancellationToken
            )
        )
        {
            var tax = reader.Metadata!.RowGroups[0].Columns.Single(column => column.MetaData!.PathInSchema is ["Tax"]);
            Array.Fill(bytes, (byte)0xFF, (int)tax.MetaData!.DataPageOffset, count: 20);
        }

        Table Read(string column) =>
            TableFile.Read(new MemoryStream(bytes), new() { IdColumn = "shop", Columns = [column] });

        Assert.Equal(0.1, Read("price").Numbers("price")[0]);
        Text.Refused(() => Read("tax"), "Parquet");
    }

    /// <summary>With no columns named, all are read. Naming some must change nothing but the columns.</summary>
    [Theory]
    [InlineData(null, null, "hourly")]
    [InlineData("day", null, "hourly")]
    [InlineData("day,he", null, "hourly")]
    [InlineData("absent", null, "hourly")]
    [InlineData("none", null, "numbered")]
    [InlineData("day", "kind=a", "hourly")]
    public async Task A_column_that_is_left_unread_is_never_missed(string? time, string? where, string calendar)
    {
        using var stream = new MemoryStream();
        IEnumerable<Reading> readings = Enumerable.Range(0, 1200).Select(ReadingAt);
        await ParquetSerializer.SerializeAsync(
            readings,
            stream,
            cancellationToken: TestContext.Current.CancellationToken
        );
        var options = new ReadOptions
        {
            TimeColumn = time,
            Lenient = time == "absent",
            Where = where is null ? [] : [where],
        };

        Table whole = TableFile.Read(new MemoryStream(stream.ToArray()), options);
        Table part = TableFile.Read(new MemoryStream(stream.ToArray()), options with { Columns = ["load"] });

        Assert.StartsWith(calendar, part.Time.ToString(), StringComparison.Ordinal);
        Assert.Equal(whole.Time.ToString(), part.Time.ToString());
        Assert.Equal(whole.Numbers("load"), part.Numbers("load"));
    }

    private static Reading ReadingAt(int row) =>
        new()
        {
            Day = new DateTime(2021, 5, 1).AddDays(row / 24),
            Load = row / 2.0,
            HE = (row % 24) + 1,
            Kind = "a",
        };

    private static Table ReadTypes(ReadOptions options) => TableFile.Read(Text.Fixture("types.parquet"), options);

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

    private sealed class Reading
    {
        public DateTime Day { get; set; }

        public double Load { get; set; }

        /// <summary>The hour that ends, from 1 to 24.</summary>
        public int HE { get; set; }

        public string? Kind { get; set; }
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
