using Backshift.Data;
using Backshift.Files;

namespace Backshift.Tests.Files;

public sealed class StataTests
{
    public static TheoryData<string> Formats => ["format114.dta", "format117.dta", "format118.dta", "format119.dta"];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_type_is_read_with_its_missing_values(string name)
    {
        var pipe = new Text.Pipe(File.ReadAllBytes(Text.Fixture(name)), chunk: 7);
        using DataFile file = TableFile.Open(pipe, new() { TimeColumn = "day", IdColumn = "city" });
        NamedTable series = Assert.Single(file.ReadEach());
        Table table = series.Load();

        Assert.Equal("Zürich", series.Id);
        Assert.Equal([-5, double.NaN, 100], table["b"].Take(3));
        Assert.Equal([-300, double.NaN, 32_740], table["i"].Take(3));
        Assert.Equal([-70_000, double.NaN, 2_147_483_620], table["l"].Take(3));
        Assert.Equal([0.1, double.NaN, 2.5], table["f"].Take(3));
        Assert.Equal([1 / 3.0, double.NaN, -1e300], table["d"].Take(3));
    }

    [Theory]
    [InlineData("year", "yearly, 1990 to 2013")]
    [InlineData("half", "every 2 quarters, 2000-01 to 2011-07")]
    [InlineData("quarter", "quarterly, 1958-Q2 to 1964-Q1")]
    [InlineData("month", "monthly, 1959-06 to 1961-05")]
    [InlineData("day", "daily, 2024-02-20 to 2024-03-14")]
    [InlineData("hour", "hourly, 2024-02-20 00:00 to 2024-02-20 23:00")]
    public void A_display_format_makes_a_count_a_time(string column, string expected)
    {
        Table table = TableFile.Read(Text.Fixture("format118.dta"), new() { TimeColumn = column });
        Assert.Equal(expected, table.Time.ToString());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_file_that_ends_amid_its_data_is_refused(string name)
    {
        byte[] bytes = File.ReadAllBytes(Text.Fixture(name));
        int lastCity = bytes.AsSpan().LastIndexOf("rich"u8);
        var options = new ReadOptions { TimeColumn = "day" };
        Text.Refused(() => TableFile.Read(new MemoryStream(bytes[..lastCity]), options), "Stata", "cut short");
    }

    [Fact]
    public void A_count_of_observations_that_is_too_small_is_refused()
    {
        byte[] bytes = File.ReadAllBytes(Text.Fixture("format118.dta"));
        bytes[bytes.AsSpan().IndexOf("<N>"u8) + 3]--;
        Text.Refused(() => TableFile.Read(new MemoryStream(bytes), new() { TimeColumn = "day" }), "damaged");
    }

    [Fact]
    public void A_format_that_is_too_old_is_named()
    {
        byte[] bytes = File.ReadAllBytes(Text.Fixture("format114.dta"));
        bytes[0] = 105;
        Text.Refused(() => TableFile.Read(new MemoryStream(bytes)), "format 105");
    }
}
