using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Backshift.Data;
using Backshift.Files;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

/// <summary>The options that choose rows, ids and columns, and the command that shows what they chose.</summary>
public sealed class RowChoiceTests
{
    private const string Long =
        "year,shop,item,y / 2020,1,tea,1 / 2020,1,a/b,2 / 2020,2,tea,3 / 2021,1,tea,4 / 2021,1,a/b,5 / 2021,2,tea,6";

    [Fact]
    public void Conditions_on_one_column_are_alternatives_and_those_on_several_must_all_hold()
    {
        Assert.Equal([1, 4], Text.Only(Text.Read(Long, new() { Where = ["shop=1", "ITEM = Tea"] })));

        var either = new ReadOptions { Where = ["item=tea", "item=a/b", "shop=1"], IdColumn = "item" };
        Assert.Equal(2, Text.Each(Text.AsFile(Long), either).Count);

        Text.Refused(() => Text.Read(Long, new() { Where = ["item=te"] }), "--where keeps nothing", "'tea', 'a/b'");
        Text.Refused(() => Text.Read(Long, new() { Where = ["itme=tea"] }), "nearest is 'item'");
        Text.Refused(() => Text.Read(Long, new() { Where = ["tea"] }), "COLUMN=VALUE");
    }

    [Fact]
    public void An_id_of_several_columns_keeps_its_parts()
    {
        using DataFile file = TableFile.Open(Text.AsFile(Long), new() { IdColumn = "shop,item" });
        List<NamedTable> series = [.. file.ReadEach()];

        Assert.Equal(["1/tea", "1/a/b", "2/tea"], series.Select(table => table.Id));
        Assert.Equal([new("shop", "1"), new("item", "a/b")], series[1].IdParts);
        Assert.Equal([2, 5], Text.Only(series[1].Load()));

        const string Clash = "t,a,b,y / 1,x/y,z,1 / 2,x,y/z,2";
        Text.Refused(() => Text.Read(Clash, new() { IdColumn = "a,b" }), "as another series has");
    }

    [Fact]
    public void Many_rows_give_the_same_series_whether_grouped_or_not()
    {
        static string Row(int unit, int t) => Invariant($"{unit % 5},{unit / 5},{1900 + t},{unit * t}");
        string grouped = "a,b,year,y\n" + Text.Lines(3000, i => $"{Row(i / 100, i % 100)}");
        string mixed = "a,b,year,y\n" + Text.Lines(3000, i => $"{Row(i % 30, i / 30)}");
        var options = new ReadOptions { IdColumn = "a,b", Where = ["a=1", "a=2", "a=3"] };

        List<string> series = Text.Each(Text.AsFile(grouped), options);
        Assert.Equal(18, series.Count);
        Assert.Equal(series, Text.Each(Text.AsFile(mixed), options));
    }

    [Fact]
    public void Records_have_each_part_of_the_id_after_the_other_columns()
    {
        string csv = Run(Long, "show", "-", "--id", "shop,item", "--format", "csv").Output;
        Assert.StartsWith("id,time,y,status,shop,item\n1/tea,2020,1,ok,1,tea\n", csv, StringComparison.Ordinal);

        RecordFormat format = RecordFormat.TableCsv().WithIdColumns(["shop", "item"]);
        Assert.Equal(
            ["1/tea", "1/a/b"],
            new RecordReader(Text.AsFile(csv), format).Read().Select(record => record.Series.Id)
        );

        string named = Long.Replace("item", "model", StringComparison.Ordinal);
        JsonNode first = JsonNode.Parse(
            Run(named, "identify", "-", "--id", "shop,model", "--format", "json").Output.Split('\n')[0]
        )!;
        Assert.Equal(("1", "tea"), ((string?)first["shop"], (string?)first["id_model"]));
    }

    [Theory]
    [InlineData(Long, "--id")]
    [InlineData("t,y / 1,5 / 2,6 / 3,5 /  / Second / t,z / 1,8 / 2,9 / 3,7", "--rows")]
    [InlineData("t,y / 1,5 / 2,6 / 3,5 / New basis / 4,8", "--rows")]
    [InlineData("Land,2019,2020,2021 / A,1,2,3 /  / Land,2019,2020,2021 / A,4,5,6", "--rows")]
    [InlineData("Year,Q1,Q2,Q3,Q4 / 2019,1,2,3,4 / 2020,1,2,3,4 / 2021,1,2,3,4 / 2019-21,1,2,3,4", "--rows")]
    public void An_option_that_a_message_offers_works_on_that_file(string text, string option)
    {
        string message = Run(text, "show", "-", "--format", "csv").Error;
        string value = Regex.Matches(message, option + @" ([\w:,]+)")[^1].Groups[1].Value;
        Assert.Equal(0, Run(text, "show", "-", "--format", "csv", option, value).Status);
    }

    [Theory]
    [InlineData("Adj Close", 1)]
    [InlineData("a-b", 2)]
    [InlineData("Vol. (2015=100)", 3)]
    [InlineData("a+b", 9)]
    public void A_formula_that_is_a_name_is_that_column(string formula, int mean)
    {
        string text =
            "t,Adj Close,a-b,Vol. (2015=100),a,b\n"
            + Text.Lines(20, t => $"{t + 1},{t % 2 * 2},{t % 2 * 4},{t % 2 * 6},{t % 2 * 8},5");
        JsonNode result = JsonNode.Parse(Run(text, "identify", "-", formula, "--format", "json").Output)!;
        Assert.Equal(mean, (double)result["statistics"]!["mean"]!, 9);
    }

    [Fact]
    public void Show_counts_what_is_missing_and_names_what_is_wrong()
    {
        const string File = "Sales / month,a,b,note / 2020-01,1,2,x / 2020-03,3,4O,y / 2020-04,5,6,z";
        JsonNode summary = JsonNode.Parse(Run(File, "show", "-", "--format", "json").Output)!;
        JsonArray columns = summary["columns"]!.AsArray();

        Assert.Equal("monthly, 2020-01 to 2020-04", (string?)summary["sample"]);
        Assert.Equal(["time", "number", "number", "text"], columns.Select(column => (string?)column!["type"]));
        Assert.Equal(1, (int)columns[1]!["missing"]!);
        Assert.Contains("'4O' at 2020-03", (string?)columns[2]!["problem"], StringComparison.Ordinal);
        Assert.Contains("the header is line 2", (string?)summary["choices"]![0], StringComparison.Ordinal);
        Assert.Equal(2, Run(File, "show", "-", "--format", "csv").Status);
    }

    [Fact]
    public void Show_prints_the_start_of_a_file_that_is_refused()
    {
        Tool run = Run(Long, "show", "-");
        Assert.Equal(2, run.Status);
        Assert.Contains("2020 | 1 | a/b | 2", run.Output, StringComparison.Ordinal);
        Assert.Contains("--id shop,item", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_tidy_table_reads_back_as_itself()
    {
        const string File =
            "Title / Datum;\"Vol., net\";Art / 02.01.2020;1.234,5;a / 01.01.2020;7;b / 04.01.2020;(8);a";
        string tidy = Run(File, "show", "-", "--format", "csv").Output;

        Assert.StartsWith("time,\"Vol., net\",Art,status\n2020-01-01,7,b,ok\n", tidy, StringComparison.Ordinal);
        Assert.Equal(Text.Describe(Text.Read(File)), Text.Describe(Text.Read(tidy)));
    }

    private static Tool Run(string text, params string[] arguments) =>
        Tool.Pipe(text.Replace(" / ", "\n", StringComparison.Ordinal), arguments);
}
