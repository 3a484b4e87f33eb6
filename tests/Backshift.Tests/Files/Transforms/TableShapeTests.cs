using Backshift.Cli;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;

namespace Backshift.Tests.Files;

public sealed class TableShapeTests
{
    internal const string Months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";

    private const string Clean = "monthly, 2019-11 to 2020-02: 5 7 6 9";
    private const string Rows = "2019-11,5 / 2019-12,7 / 2020-01,6 / 2020-02,9";

    /// <summary>One series in many layouts, each with words that the reader's line must have.</summary>
    public static TheoryData<string, string> Layouts =>
        new()
        {
            { $"# Station 5, at 63 m / # since 1950 / month,y / {Rows}", "the header is line 3" },
            { $"Title,Tea / Code,AB1 / Release date,16-02-2021 / Notes, / {Rows}", "lines 2 to 4" },
            { $"date,y / 16:00,8 / {Rows}", "line 2 (between the header and the data)" },
            { $"month,y / {Rows} / ,27", "line 6 (no time: a total)" },
            { $"month,y / {Rows} / Total,27 / Source: a report", "lines 6 to 7 (notes or totals)" },
            { $"month,y / {Rows} /  / Footnotes: / 1,Figures for the last two months are provisional", "notes" },
            { $"month,y / {Rows} /  / Annual / month,y / 2019,12 / 2020,15", "--rows 7:" },
            { $"month,y / {Rows} /  / # Other / month,z / {Rows}", "the first of several tables" },
            { $"month,y / {Rows} /  / page,views / home,4 / shop,2", "the first of several tables" },
            { "month,y / 2019-11,5 / 2019-12,7 /  / Page 2 / month,y / 2020-01,6 / 2020-02,9", "line 5 (titles)" },
            { $"t,y / 2019,1 / 2020,2 / 2019 Q4,3 / 2020 Q1,4 / {Rows}", "lines 2 to 5 (years or quarters" },
            { "year,period,y / 2019,M11,5 / 2019,M12,7 / 2019,M13,6 / 2020,M01,6 / 2020,M02,9", "line 4 (whole years" },
            { "yyyymm,y / 201813,1 / 201911,5 / 201912,7 / 201913,6 / 202001,6 / 202002,9", "2 lines from 2 to 5" },
            {
                ";;y / ;;2015=100 / 2019;Nov;5 / 2019;Dec;7 / 2020;Jan;6 / 2020;Feb;9 / ______ / Footnotes",
                "the header is line 1"
            },
            { "year,month,y / 2019,Nov,5 / ,Dec,7 / 2020,Jan,6 / ,Feb,9", "carried each year down" },
            { "year,month,y / 2019,11,5 / ,12,7 / 2020,1,6 / ,2,9", "carried each year down" },
            { "Item,2019MM11,2019MM12,2020MM01,2020MM02 / tea,5,7,6,9", "times run across" },
            { $"Year,{Months},Sum / 2019,,,,,,,,,,,5,7,12 / 2020,6,9,***,---,,,,,,,,,15", "the column 'Sum'" },
            { "Item,2019M10,2019M11,2019M12,2020M01,2020M02 / tea,:,5,7 p,6,9", "times run across" },
            { "Item,Feb 2020,Jan 2020,Dec 2019,Nov 2019,Total / Drinks / tea,9,6,7,5,27", "line 2 (no values)" },
            { "Month,,2018,2019,2020 / Jan,,,,6 / Feb,,,,9 / Nov,,,5, / Dec,,,7,", "the grid is one series" },
            { ",2019,,2020, / Item,Nov,Dec,Jan,Feb / tea,5,7,6,9", "times run across" },
            { "Item,2019,2019M11,2019M12,2020M01,2020M02 / tea,12,5,7,6,9", "the finest periods" },
        };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_layout_reads_as_its_clean_twin_and_says_what_it_chose(string text, string choice)
    {
        using DataFile file = TableFile.Open(Text.AsFile(text));
        Assert.Equal(Clean, Text.Describe(file.ReadTable()));
        Assert.Contains(choice, AdviceWording.MessageOf(file.Choices!), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"month,y / {Rows}")]
    [InlineData(Rows)]
    [InlineData("year,quarter,y,x / 2019,4,1,2 / 2020,1,3,4 /  / ")]
    [InlineData("month,y,base / 2020-01,1,2010 / 2020-02,2,2010 / 2020-03,3,2015M01 / 2020-04,4,2015M01")]
    [InlineData("y,x / 5,1 / 3,9 / 4,2")]
    public void A_plain_file_has_nothing_to_say(string text)
    {
        using DataFile file = TableFile.Open(Text.AsFile(text));
        file.ReadTable();
        Assert.Null(file.Choices);
    }

    [Theory]
    [InlineData($"Year,{Months} / 2019,1,2,3,4,5,6,7,8,9,1,2,3 / 2O20,6,9 / 2021,1,1", "'2O20' in place of a year")]
    [InlineData($"Year,{Months} / 2019,1,2,3,4,5,6,7,8,9,1,2,3 / 2020,1,200,3,4,5,6,7,8,9,1,2,3,4", "14 cells")]
    [InlineData("Item,2019,2020,2021,2022 / tea,5,1O,6,7", "'1O' at 2020")]
    [InlineData("Month,2019,2020,2021 / Apr,1,2,3 / May,1,2,3 / Jan,4,5,6", "in doubt")]
    [InlineData(",2019,,,2020 / Item,Nov,Dec,Jan,Nov / tea,5,7,6,9", "under 2019 run through the turn of a year")]
    [InlineData("year,month,y / 2019,Oct,5 / ,Nov,5 / ,Dec,7 / ,Jan,6", "Line 5")]
    [InlineData("month,y / 2019-11,5 / 2019-12,7 / 2020,6 / 2020-02,9", "2020")]
    [InlineData($"month,y / {Rows} / ,3 / ,4", "Line 6 has no time")]
    [InlineData("month,y / 2019-11,5 / 2019-12,7 /  / Note,new basis / 2020-01,6", "--rows 1:4")]
    public void A_fault_is_never_passed_over_as_a_layout(string text, string cause) =>
        Text.Refused(() => Text.Only(Text.Read(text)), cause);

    [Fact]
    public void A_second_table_far_down_ends_the_first_and_is_among_the_warnings()
    {
        string text =
            ",y\n" + Text.Lines(1500, t => $"{1880 + (t / 12)}{(t % 12) + 1:00},{t}") + "\nAnnual\n,y\n1880,1\n1881,2";
        Table table = Text.Read(text);

        Assert.Equal(1500, table.RowCount);
        Assert.Equal(WarningCode.Layout, Assert.Single(NoticeWarnings.Of(table.Notices)).Code);
        Assert.Equal([1, 2], Text.Only(Text.Read(text, new() { Rows = new(1503) })));
    }

    [Fact]
    public void A_second_table_far_down_never_joins_many_series()
    {
        string first = "shop,t,sales\n" + Text.Lines(1500, t => $"a,{t},1");
        string text = first + "\nshop,t,costs\nb,1,5\nb,2,6";

        Text.Refused(() => Text.Each(Text.AsFile(text), new() { IdColumn = "shop" }), "Line 1503", "--rows 1:1502");
        Assert.Single(Text.Each(Text.AsFile(text), new() { IdColumn = "shop", Rows = new(1, 1502) }));
    }

    [Fact]
    public void Tables_side_by_side_each_have_their_own_times()
    {
        const string Pair = "Date,oil,,Date,gas / 2020-01,1,,2019-07,3 / 2020-02,2,,2019-08,4";

        Assert.Equal("monthly, 2020-01 to 2020-02: 1 2", Text.Describe(Text.Read(Pair, new() { Columns = ["oil"] })));
        Assert.Equal("monthly, 2019-07 to 2019-08: 3 4", Text.Describe(Text.Read(Pair, new() { Columns = ["gas"] })));
        Text.Refused(() => Text.Read(Pair, new() { Columns = ["oil", "gas"] }), "side by side");
    }

    [Theory]
    [InlineData("Trade date", "20240102", "20240103")]
    [InlineData("x", "113/01/02", "113/01/03")]
    public void Rows_with_times_of_their_own_are_not_series_across(string name, string first, string second)
    {
        Table table = Text.Read($"{name},Feb 2024,Mar 2024,Apr 2024 / {first},1,2,3 / {second},4,5,6");
        Assert.Equal("daily, 2024-01-02 to 2024-01-03", table.Time.ToString());
    }

    [Fact]
    public void A_label_that_looks_like_millions_is_no_series()
    {
        Table table = Text.Read("year,term,rate\n" + Text.Lines(12, t => $"{2000 + t},3M,{t}"));
        Assert.Equal(11, Text.Only(table)[^1]);
    }

    [Fact]
    public void Repeated_names_are_completed_from_the_rows_next_to_the_header()
    {
        const string Groups =
            ",Exports,,Imports, / Month,Value,Volume,Value,Volume / 2020-01,1,2,3,4 / 2020-02,5,6,7,8";
        Assert.Equal([3, 7], Text.Read(Groups, new() { Columns = ["Imports Value"] })["Imports Value"]);
        Text.Refused(() => Text.Read(Groups, new() { Columns = ["Imports"] }), "'Imports Value'");

        const string Words =
            ",Stock,Price,,Ratio,Excess / ,Comp.,Index,Date,or,CAPE / Date,P,CPI,Fraction,CAPE,Yield / ";
        Table table = Text.Read(Words + "2020-01,1,2,3,4,5 / 2020-02,6,7,8,9,0", new() { Columns = ["CAPE"] });
        Assert.Equal([4, 9], table["CAPE"]);
    }

    [Fact]
    public void Spaces_place_the_cells_of_an_aligned_table()
    {
        const string Table =
            "# Made in 1990, by hand / # year   a    b / 2001   1.5  2.5 / 2002   3.5  4.5  Provisional / ";
        Table table = Text.Read(Table + "2003        6.5");
        Assert.Equal([1.5, 3.5, double.NaN], table["a"]);
        Assert.Equal([2.5, 4.5, 6.5], table["b"]);

        // The words of a comment name nothing unless there is one for each column.
        Assert.Contains("v3", Text.Read("# monthly mean / 2001 1.5 2.5 / 2002 3.5 4.5").ColumnNames);
    }

    [Fact]
    public void Times_across_give_a_series_for_each_row()
    {
        const string Table = "Land,Town,Lat,2018,2019,2020,2021 / A,,1.5,1,2,3,.. / B,x,2.5,,5,,7 / B,y,3.5,8,9,1,2";
        string[] expected =
        [
            "A/ yearly, 2018 to 2020: 1 2 3",
            "B/x yearly, 2019 to 2021: 5 NaN 7",
            "B/y yearly, 2018 to 2021: 8 9 1 2",
        ];
        Assert.Equal(expected, Text.Each(Text.AsFile(Table), null));
        Assert.Equal([8, 9, 1, 2], Text.Only(Text.Read(Table, new() { Where = ["town=Y"] })));
        Assert.Equal([1, 2, 3, double.NaN], Text.Read(Table, new() { Columns = ["A", "x"] })["A"]);
        Text.Refused(() => Text.Read(Table, new() { Columns = ["B"] }), "Both line 3 and line 4");
    }

    [Fact]
    public void Columns_that_are_asked_for_as_they_stand_are_not_reshaped()
    {
        string grid = $"Year,{Months} / 2019,1,2,3,4,5,6,7,8,9,1,2,3 / 2020,4,5,6,7,8,9,1,2,3,4,5,6";
        Assert.Equal([2, 5], Text.Read(grid, new() { Columns = ["Feb"] })["Feb"]);
        Assert.Equal([2, 5], Text.Read("Land,2019,2020,2021 / A,1,2,3 / B,4,5,6", new() { HeaderRow = 1 })["2020"]);
        Assert.Equal([2, 5], Text.Read("week,2019,2020,2021 / 1,1,2,3 / 2,4,5,6")["2020"]);
        Assert.Equal([2020, 5], Text.Read("name,a,b,c / A,2019,2020,2021 / B,4,5,6")["b"]);
    }

    [Fact]
    public void Series_of_different_frequencies_keep_them()
    {
        const string Table = "id,t,y / a,2019,1 / a,2020,2 / b,2020-01,3 / b,2020-02,4";
        Assert.Equal(2, Text.Each(Text.AsFile(Table), new() { IdColumn = "id" }).Count);
    }

    [Fact]
    public void Any_damage_to_a_layout_gives_a_table_or_a_refusal()
    {
        const int Trials = 4_000;
        string[] originals = [.. Layouts.Select(row => row.Data.Item1), "a,b\\t\t2019\t2020\t2021 / x,y\t1\t2\t3"];
        string[] insertions =
        [
            ",",
            " ",
            "   ",
            "\n",
            "\n\n",
            "\"",
            "#",
            "/",
            "..",
            "2020",
            "M13",
            "Jan",
            "Q1",
            "y",
            "time",
        ];
        ReadOptions[] options =
        [
            new(),
            new() { IdColumn = "Item" },
            new() { IdColumn = "month,y" },
            new() { Where = ["Item=tea"] },
            new() { Columns = ["tea"] },
            new() { Rows = new(2, 6) },
            new() { Separator = ' ' },
        ];
        var random = new Random(16);
        int readCount = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = originals[trial % originals.Length].Replace(" / ", "\n", StringComparison.Ordinal);
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int place = random.Next(text.Length);
                string cut = text.Remove(place, Math.Min(random.Next(6), text.Length - place));
                text = cut.Insert(place, insertions[random.Next(insertions.Length)]);
            }

            ReadOptions chosen = options[random.Next(2) * random.Next(options.Length)];
            Exception? error = Record.Exception(() =>
            {
                TableSummary summary = TableSummary.Read(Text.AsFile(text), chosen);
                readCount += summary.Problem is null && summary.ToString() != "" ? 1 : 0;
            });
            Assert.True(error is null or InputException, $"{text}\n{error}");
        }

        // Neither refusing everything nor accepting everything will do.
        Assert.InRange(readCount, Trials / 10, 9 * Trials / 10);
    }
}
