using System.IO.Compression;
using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Support;
using Parquet.Serialization;

namespace Backshift.Tests.Files;

public sealed class FormatTests
{
    private static readonly double[] Airline = Samples.Read("airline").Numbers("passengers")[..24];

    [Theory]
    [InlineData("untidy.xlsx")]
    [InlineData("airline.xls")]
    public void A_workbook_reads_as_its_text_twin_from_a_file_or_a_pipe(string name)
    {
        foreach (Table table in (Table[])[TableFile.Read(Fixture(name)), TableFile.Read(new Text.Pipe(Gzip(File.ReadAllBytes(Fixture(name)))))])
        {
            Assert.Equal("monthly, 1949-01-01 to 1950-12-01", table.Time.ToString());
            Assert.Equal(Airline, table["passengers"]);
            Expect.Refused(() => table["broken"], "#DIV0", "1949-03-01");
        }
    }

    [Fact]
    public void A_number_in_a_workbook_has_no_thousands_mark() => Expect.Close(Airline.Select(count => 1 + (count / 1000)), TableFile.Read(Fixture("untidy.xlsx"))["share"], 1e-15);

    [Fact]
    public void A_sheet_is_chosen_by_name_place_or_the_columns_wanted()
    {
        string path = Fixture("two-sheets.xlsx");
        Expect.Refused(() => TableFile.Read(path), "'North' and 'South'", "--sheet");
        Expect.Refused(() => TableFile.Read(path, new() { Sheet = "Nort" }), "nearest is 'North'");
        Assert.Equal("every 20 minutes, 2024-01-01 20:00 to 2024-01-02 05:40", TableFile.Read(path, new() { Sheet = "north" }).Time.ToString());
        Assert.Equal(2, TableFile.Read(path, new() { Sheet = "2" })["load"][1]);
        Assert.Equal(1.5, TableFile.Read(path, new() { Columns = ["price"] })["price"][1]);
    }

    [Fact]
    public async Task Parquet_is_read_across_row_groups_with_its_types_and_nulls()
    {
        Sale[] sales = [.. Enumerable.Range(0, 6000).Select(i => new Sale { Shop = Invariant($"s{i % 3}"), Day = new DateTime(2000, 1, 1).AddDays(i / 3), Amount = i == 4 ? null : i / 7.0, Price = 0.1f, Tax = 1.125m, Open = i % 2 == 0 })];
        using var stream = new MemoryStream();
        await ParquetSerializer.SerializeAsync(sales, stream, new Parquet.ParquetOptions { RowGroupSize = 2500 }, cancellationToken: TestContext.Current.CancellationToken);
        using DataFile file = TableFile.Open(new Text.Pipe(stream.ToArray()), new() { IdColumn = "shop", Columns = ["amount", "price", "tax", "open"] });
        Table table = file.ReadEach().ToList()[1].Load();
        Assert.Equal("daily, 2000-01-01 to 2005-06-22", table.Time.ToString());
        Assert.Equal(sales.Where(sale => sale.Shop == "s1").Select(sale => sale.Amount ?? double.NaN), table["amount"]);
        Assert.Equal((0.1, 1.125, 0, 1), (table["price"][1999], table["tax"][0], table["open"][0], table["open"][1]));
        Expect.Refused(() => TableFile.Read(new MemoryStream(stream.ToArray()[..^20])), "Parquet");
    }

    [Theory]
    [InlineData("ds", "daily, 2024-01-01 to 2024-01-20")]
    [InlineData("micros", "hourly, 2024-01-01 00:00 to 2024-01-01 19:00")]
    [InlineData("day", "daily, 2024-01-01 to 2024-01-20")]
    public void Parquet_as_Arrow_writes_it_is_read(string time, string expected)
    {
        using FileStream stream = File.OpenRead(Fixture("arrow.parquet"));
        using DataFile file = TableFile.Open(stream, new() { TimeColumn = time });
        NamedTable[] all = [.. file.ReadEach()];
        Assert.Equal(["a", "b"], all.Select(series => series.Id));
        Assert.Equal(expected, all[1].Load().Time.ToString());
        Assert.Equal([double.NaN, 21.5], all[1].Load()["y"].Take(2));
    }

    [Fact]
    public void Gzip_is_read_in_one_member_or_several_but_not_cut_short()
    {
        byte[] text = File.ReadAllBytes(Samples.Classic("mark-pound")), packed = Gzip(text);
        string expected = Text.Describe(Samples.Read("mark-pound"));
        Assert.Equal(expected, Text.Describe(TableFile.Read(new Text.Pipe(packed, chunk: 3))));
        Assert.Equal(expected, Text.Describe(TableFile.Read(new MemoryStream([.. Gzip(text[..999]), .. Gzip(text[999..])]))));
        Expect.Refused(() => TableFile.Read(new MemoryStream(packed[..^500])), "cut short");
    }

    [Fact]
    public void Damaged_and_absent_files_are_refused()
    {
        Expect.Refused(() => TableFile.Read(new MemoryStream(File.ReadAllBytes(Fixture("untidy.xlsx"))[..2000])), "Excel");
        Expect.Refused(() => TableFile.Read(new MemoryStream(File.ReadAllBytes(Fixture("airline.xls"))[..700])), "Excel");
        Expect.Refused(() => TableFile.Read(Fixture("absent.csv")), "does not exist");
        Expect.Refused(() => TableFile.Read(Samples.Root), "is a folder");
    }

    [Fact]
    public void Input_past_a_limit_is_refused_before_the_rest_is_read()
    {
        var line = new Text.Pipe(Text.Bytes("y\n" + new string('1', 3 * FileLimits.LineLength)));
        Expect.Refused(() => TableFile.Read(line), "Line 2", "limit of 4000000");
        Assert.InRange(line.Given, FileLimits.LineLength, FileLimits.LineLength + 100_000);
        Expect.Refused(() => Text.Read("a" + new string(',', 200_000)), "limit of 100000");
        Expect.Refused(() => Text.Read("t,y / 1,1 / 2,1 / 9000000000,1"), "limit of 100000000");
        Expect.Refused(() => TableFile.Read(new MemoryStream(Gzip(Text.Bytes("t,y\n1,1\n" + string.Concat(Enumerable.Repeat(new string(' ', 999) + "\n", 40_000)))))), "limit of 200 times");
    }

    internal static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static string Fixture(string name) => Path.Combine(Samples.Root, "tests", "Backshift.Tests", "Files", "Fixtures", name);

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
