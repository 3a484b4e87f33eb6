using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

public sealed class WorkbookTests
{
    /// <summary>The values that the fixtures hold: the first two years of the airline series.</summary>
    private static readonly double[] Passengers = Samples.Read("airline").Numbers("passengers")[..24];

    [Theory]
    [InlineData("untidy.xlsx")]
    [InlineData("airline.xls")]
    public void A_workbook_reads_as_its_text_twin_from_a_file_or_a_pipe(string name)
    {
        string path = Text.Fixture(name);
        Table fromFile = TableFile.Read(path);
        Table fromPipe = TableFile.Read(new Text.Pipe(Text.Gzip(File.ReadAllBytes(path))));

        foreach (Table table in new[] { fromFile, fromPipe })
        {
            Assert.Equal("monthly, 1949-01-01 to 1950-12-01", table.Time.ToString());
            Assert.Equal(Passengers, table["passengers"]);
            Text.Refused(() => table["broken"], "#DIV0", "1949-03-01");
        }
    }

    [Fact]
    public void A_number_in_a_workbook_has_no_thousands_mark()
    {
        Table table = TableFile.Read(Text.Fixture("untidy.xlsx"));
        Expect.Close(Passengers.Select(count => 1 + (count / 1000)), table["share"], 1e-15);
    }

    /// <summary>The dates start on 1 January 1904, day 0 of one calendar, and each day's last time is 24:00.</summary>
    [Theory]
    [InlineData("clock-1900.xlsx")]
    [InlineData("clock-1904.xlsx")]
    public void The_format_of_a_cell_tells_a_time_of_day_from_a_date(string name)
    {
        Table table = TableFile.Read(Text.Fixture(name));
        Assert.Equal("every 6 hours, 1904-01-01 06:00 to 1904-01-04 00:00", table.Time.ToString());
    }

    [Fact]
    public void A_sheet_is_chosen_by_name_place_or_the_columns_wanted()
    {
        static Table Read(ReadOptions options) => TableFile.Read(Text.Fixture("two-sheets.xlsx"), options);

        Text.Refused(() => Read(new()), "'North' and 'South'", "--sheet");
        Text.Refused(() => Read(new() { Sheet = "Nort" }), "nearest is 'North'");

        Table north = Read(new() { Sheet = "north" });
        Assert.Equal("every 20 minutes, 2024-01-01 20:00 to 2024-01-02 05:40", north.Time.ToString());
        Assert.Equal(2, Read(new() { Sheet = "2" })["load"][1]);
        Assert.Equal(1.5, Read(new() { Columns = ["price"] })["price"][1]);
    }

    [Theory]
    [InlineData("untidy.xlsx", 2000)]
    [InlineData("airline.xls", 700)]
    public void A_workbook_that_is_cut_short_is_refused(string name, int length)
    {
        byte[] start = File.ReadAllBytes(Text.Fixture(name))[..length];
        Text.Refused(() => TableFile.Read(new MemoryStream(start)), "Excel");
    }
}
