using Backshift.Files;

namespace Backshift.Tests.Files;

public sealed class LayoutTests
{
    private const string Clean = "monthly, 1949-01 to 1949-03: 1120.5 -18 1320";

    [Theory]
    // Separators, line ends and the spelling of numbers.
    [InlineData("month,y / 1949-01,1120.5 / 1949-02,-18 / 1949-03,1320")]
    [InlineData("month,y\r1949-01,1120.5\r\n1949-02,-18\n1949-03,1320\r\r")]
    [InlineData("month;y / 1949-01;1.120,5 / 1949-02;-18 / 1949-03;1.320")]
    [InlineData("month;y / 1949-01;1 120,5 € / 1949-02;−18 € / 1949-03;1\u00A0320 €")]
    [InlineData("month\ty / 1949-01\t1,120.5 / 1949-02\t(18) / 1949-03\t1,320")]
    [InlineData("month|y / 1949-01|1'120.5 / 1949-02|18- / 1949-03|1.32E+03")]
    [InlineData("month,y / 1949-01,\"$1,120.50\" / 1949-02,-$18 / 1949-03,\"$1,320\"")]
    [InlineData("month,y / 1949-01,\"1120,5%\" / 1949-02,-18% / 1949-03,1320%")]
    [InlineData("month     y / 1949-01   1120.5 /   1949-02  -18  / 1949-03 \t1320")]
    [InlineData("\"month\", \"y\" / \"1949-01\", \"1120.5\" / \"1949-02\" , -18 /  1949-03 ,1320 ")]
    [InlineData("sep=; / month;y / 1949-01;1120,5 / 1949-02;-18 / 1949-03;1320")]
    // Titles, units, notes and totals.
    [InlineData("1949-01,1120.5 / 1949-02,-18 / 1949-03,1320")]
    [InlineData("Monthly totals / 1949-01,1120.5 / 1949-02,-18 / 1949-03,1320")]
    [InlineData(
        "Table 3; totals, 1949 /  / Exported,2024-01-31 / Count,3 /  / Month,Y / "
            + "1949-01,1120.5 /  / 1949-02,-18 / , / 1949-03,1320 / , / Source: a report, 1950 / 1) revised"
    )]
    [InlineData("# Source: a report / #month,y / 1949-01,1120.5 / # revised / 1949-02,-18 / 1949-03,1320")]
    [InlineData("Details,Values / month,y / ,(thousands) / 1949-01,1120.5 / 1949-02,-18 / 1949-03,1320 / Total,2422.5")]
    [InlineData("y,month / 1120.5,1949-01 / -18,1949-02 / 1320,1949-03 / 2422.5,Total")]
    [InlineData(",month,y, / ,1949-01,1120.5, / ,1949-02,-18, / ,1949-03,1320,")]
    [InlineData("month,y / 1949-01,1120.5 / \uFEFFmonth,y / 1949-02,-18 / 1949-03,1320")]
    // Row names, odd headers and further columns.
    [InlineData("\"\",\"time\",\"y\" / \"1\",1949,1120.5 / \"2\",1949.083,-18 / \"3\",1949.167,1320")]
    [InlineData("\"month\" \"y\" / \"1\" \"1949-01\" 1120.5 / \"2\" \"1949-02\" -18 / \"3\" \"1949-03\" 1320")]
    [InlineData("y / 1949-01,1120.5 / 1949-02,-18 / 1949-03,1320")]
    [InlineData(",0 / 1949-01,1120.5 / 1949-02,-18 / 1949-03,1320")]
    [InlineData("month,1001 / 1949-01,1120.5 / 1949-02,-18 / 1949-03,1320")]
    [InlineData(
        "month,y,note / 1949-01,1120.5,\"a; b, \"\"c\"\"\nd\" / 1949-02,-18,12\" pipe / 1949-03,1320,\"big\" one"
    )]
    [InlineData("month,y,blank,done / 1949-01,1120.5,,TRUE / 1949-02,-18,NA,false / 1949-03,1320")]
    [InlineData("Price,y,note / Ticker,ABC,ABC / Date,, / 1949-01,1120.5,a / 1949-02,-18,b / 1949-03,1320,c")]
    [InlineData("month,T / 1949-01,1120.5 / 1949-02,-18 / 1949-03,1320")]
    [InlineData("```csv / month,y / 1949-01,1120.5 / 1949-02,-18 / 1949-03,1320 / ```")]
    public void An_untidy_file_reads_as_its_clean_twin(string text) =>
        Assert.Equal(Clean, Text.Describe(Text.Read(text)));

    [Theory]
    [InlineData("1.5 / 2 / 7.25", "1.5 2 7.25")]
    [InlineData("y / 1,5 / 2,5 / 7,25", "1.5 2.5 7.25")]
    [InlineData("1,5 / 2 / 7,25", "1.5 2 7.25")]
    [InlineData("2024-01-01 00:00:00,5 / 2024-01-01 01:00:00,6", "5 6")]
    [InlineData("The Nile; flow /  / year ,flow  / 1871,1120 / 1872,1160 / 1873,963 / 1874", "1120 1160 963 NaN")]
    [InlineData("# Exported: 2024-01-31 / # Source: a report / y / 1.5 / 2", "1.5 2")]
    [InlineData("t,y,remark / 1,5,order 123456789 / 2,6,order 123456790", "5 6")]
    [InlineData("t,y,tags / 1,5,a|123456789 / 2,6,a|123456790", "5 6")]
    [InlineData("date,T / 2024-01-01,20 / 2024-01-02,25 / 2024-01-03,21", "20 25 21")]
    [InlineData("t y / 1 5,5 / 2 6,25", "5.5 6.25")]
    [InlineData("t,y / 1,5 / 2,6 / 3,25", "5 6 25")]
    [InlineData("1,5 / 2,6 / 3,25 / 4,8", "5 6 25 8")]
    [InlineData("Total sales / 1 500 / 2 250 / 700", "1500 2250 700")]
    [InlineData("y / NA / \"\" / 3 / . / null / #N/A / NaN /  / ", "NaN NaN 3 NaN NaN NaN NaN")]
    [InlineData("My figures /  / y / 1 / 2 / 5 /  / Source: a report", "1 2 5")]
    [InlineData("t;y / 1;987 / 2;1.120 / 3;1.305", "987 1120 1305")]
    [InlineData("t;y / 1;1500 / 2;1.125 / 3;1.305", "1500 1.125 1.305")]
    [InlineData("t,y / 1,\"1,120\" / 2,\"1,305\"", "1120 1305")]
    public void Lone_columns_and_marks_are_read_by_their_evidence(string text, string values) =>
        Assert.EndsWith(": " + values, Text.Describe(Text.Read(text)), StringComparison.Ordinal);

    [Theory]
    [InlineData("t;y / 1;1.234 / 2;2.345", "--decimal")]
    [InlineData("t\ty / 1\t1,234 / 2\t2,345", "--decimal")]
    [InlineData("12,5 / 17,25 / 11,5", "--separator")]
    [InlineData("y / 1 /  / 3", "--empty-rows")]
    [InlineData("month,y / 1949-01,1O4 / 1949-02,5 / 1949-03,6", "'1O4' at 1949-01")]
    [InlineData("sales / n/v / 5 / 6", "'n/v' at 1")]
    [InlineData("Total sales / about 4 / 5 / 6", "'about 4' at 1")]
    [InlineData("year,flow / 1871,about 1120 / 1872,1160 / 1873,963", "'about 1120' at 1871")]
    [InlineData("Nile / 1871,1120 / 1872,1160 / 1873,963", "--separator")]
    [InlineData("t,rate / 1,5% / 2,0.05", "per-cent sign and without")]
    [InlineData("month,y / 2020-01,5 / 2020-02,6 / next month,7", "'next month'")]
    [InlineData("y / 1O4 / 5 / 6", "'1O4' at 1")]
    [InlineData("y / 4 / 5 / 6 / 1O4", "'1O4' at 4")]
    [InlineData("month,y / 1949-01,3 / 1949-02,n/v / 1949-03,6", "'n/v' at 1949-02")]
    [InlineData("month,y / 1949-01,3 / 1949-02,inf / 1949-03,1e999", "'inf'")]
    [InlineData("month,y / 1949-01,3.125 / 1949-02,\"1,5\" / 1949-03,6.125", "'1,5'")]
    [InlineData("month,y / 1949-O1,3 / 1949-02,5 / 1949-03,6 / 1949-04,6", "Line 2 has '1949-O1'")]
    [InlineData("month,y / 1949-01,3 / 1949-02,5 / 1949-13,6", "Line 4 has '1949-13'")]
    [InlineData("month,y / 1949-01,3 / 1949-02,5 / 1949-03;6", "Line 4")]
    [InlineData("month,y / 1949-01,3 / ,5 / 1949-03,6", "Line 3 has no time")]
    [InlineData("month,y / 1949-01,1,120.5 / 1949-02,1,180.5 / 1949-03,1,320.5", "3 cells for 2 columns")]
    [InlineData("t,y / 1,1,5 / 2,1,7 / 3,4,5", "3 cells for 2 columns")]
    [InlineData("month,y / 1949-01,3 / 1949-02,5 / 1949-03,5 /  / New basis / 1949-04,6", "New basis")]
    [InlineData("month,y,note / 1949-01,3,\"a / 1949-02,5,b / 1949-03,6,c", "Line 2 has a quote")]
    [InlineData("month,y,note / 1949-01,3,\" / 1949-02,5,\" / 1949-03,6,c", "Line 2 has a quote")]
    [InlineData("t x y / 1 2 3 / 2 5 / 3 4 5", "Line 3 has 2 cells")]
    [InlineData("<html><body>", "not delimited text")]
    [InlineData(" /  / ", "empty")]
    public void What_cannot_be_read_in_just_one_way_is_refused_with_its_cause(string text, string cause) =>
        Text.Refused(() => Text.Only(Text.Read(text)), cause);

    [Fact]
    public void Options_settle_what_the_file_leaves_open()
    {
        const double Missing = double.NaN;
        static double[] Read(string text, ReadOptions options) => Text.Only(Text.Read(text, options));

        Assert.Equal([1234, 2345], Read("t;y / 1;1.234 / 2;2.345", new() { DecimalMark = ',' }));
        Assert.Equal([12.5, 17.25], Read("12,5 / 17,25", new() { Separator = '\n' }));
        Assert.Equal([1, Missing, Missing, 3], Read("y / 1 /  /  / 3 / ", new() { EmptyRowsAreMissing = true }));
        Assert.Equal([1, 3], Read("y / 1 /  / 3", new() { EmptyRowsAreMissing = false }));

        var ownMarks = new ReadOptions { MissingMarks = ["n/v", "-999"] };
        Assert.Equal([1, Missing, Missing], Read("t,y / 1,1 / 2,N/V / 3,-999.0", ownMarks));

        var numbersAsNames = new ReadOptions { HeaderRow = 1, Separator = ',' };
        Assert.Equal(["10", "20"], Text.Read("10,20 / 3,4 / 7,1", numbersAsNames).ColumnNames);
    }

    [Fact]
    public void A_mark_that_first_shows_far_down_settles_the_cells_above_it()
    {
        const int AmbiguousRow = 1399;
        string top = "t;y\n" + Text.Lines(1500, row => $"{row + 1};{(row == AmbiguousRow ? "1,234" : "7")}");

        Assert.Equal(1.234, Text.Only(Text.Read(top + "1501;0,5"))[AmbiguousRow]);
        Assert.Equal(1234, Text.Only(Text.Read(top + "1501;0.5"))[AmbiguousRow]);
        Text.Refused(() => Text.Read(top), "'1,234'", "--decimal");
    }

    [Fact]
    public void Only_the_columns_named_are_loaded_and_text_matters_only_where_it_is_used()
    {
        const string File = "year,a,b,trend,c / 2000,1,2,3,x / 2001,4,oops,6,y";
        Assert.Equal(["a", "trend"], Text.Read(File, new() { Columns = ["A"] }).ColumnNames);
        Assert.Equal([2000, 2001], Text.Read(File, new() { Columns = ["a", "year"] })["year"]);
        Text.Refused(() => Text.Read(File)["b"], "'oops' at 2001");
        Text.Refused(() => Text.Read(File, new() { Columns = ["yaer"] }), "nearest is 'year'");
    }

    [Fact]
    public void A_header_alone_is_a_table_with_no_rows() => Assert.Equal(0, Text.Read("month,y").RowCount);
}
