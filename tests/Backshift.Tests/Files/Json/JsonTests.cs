using System.Text;
using Backshift.Data;
using Backshift.Files;

namespace Backshift.Tests.Files;

/// <summary>The JSON here is written with single quotes, which <see cref="Json"/> makes double.</summary>
public sealed class JsonTests
{
    private const string Months = "monthly, 2024-01 to 2024-03: 1.5 NaN 3";
    private const string Records = "[{'date':'2024-01','y':1.5},{'date':'2024-02','y':null},{'y':3,'date':'2024-03'}]";

    [Theory]
    [InlineData(Records)]
    [InlineData("[{'date':'2024-01','y':'1.5'},{'date':'2024-02'},{'date':'2024-03','y':'3'},]")]
    [InlineData("[{'date':'2024-01','y':1.5},{'date':'2024-02','y':NaN},{'date':'2024-03','y':3e0}]")]
    [InlineData("{'date':'2024-01','y':1.5} / {'date':'2024-02','y':null} /  / {'date':'2024-03','y':3}")]
    [InlineData("{ / 'date':'2024-01', / 'y':1.5 / } / { / 'date':'2024-02' / }{'date':'2024-03','y':3}")]
    [InlineData("{'count':3,'links':[{'next':'}]'}],'response':{'data':" + Records + "}}")]
    [InlineData("[{'page':1,'total':3}," + Records + "]")]
    [InlineData("{'series':[{'name':'a','data':" + Records + "}]}")]
    [InlineData("[['date','y'],['2024-01','1.5'],['2024-02',null],['2024-03','3']]")]
    [InlineData("['2024-01',1.5] / ['2024-02',null] / ['2024-03',3]")]
    [InlineData("{'columns':['y'],'index':['2024-01','2024-02','2024-03'],'data':[[1.5],[null],[3]]}")]
    [InlineData("{'names':['date','y'],'data':[['2024-01',1.5],['2024-02',null],['2024-03',3]]}")]
    [InlineData("{'date':['2024-01','2024-02','2024-03'],'quote':[{'y':[1.5,null,3]}]}")]
    [InlineData("{'date':{'0':'2024-01','1':'2024-02','2':'2024-03'},'y':{'0':1.5,'1':null,'2':3}}")]
    [InlineData("{'y':{'2024-03':3,'2024-02':null,'2024-01':1.5}}")]
    [InlineData("{'base':'EUR','rates':{'2024-01':{'y':1.5},'2024-02':{},'2024-03':{'y':3}}}")]
    [InlineData("[{'key':['2024-03'],'v':['3']},{'key':['2024-02'],'v':['..']},{'key':['2024-01'],'v':['1.5']}]")]
    public void Every_usual_shape_gives_the_same_series(string json) =>
        Assert.Equal(Months, Text.Describe(Text.Read(Json(json))));

    [Fact]
    public void Any_Unicode_encoding_is_read_from_a_pipe()
    {
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes("\r\n " + Json(Records))];
            Assert.Equal(Months, Text.Describe(TableFile.Read(new Text.Pipe(Text.Gzip(bytes), chunk: 3))));
        }
    }

    [Fact]
    public void Members_of_nested_objects_are_named_by_their_path_and_may_be_ids()
    {
        string lines = Text.Lines(3000, i =>
            $"{{'shop':{{'id':{i % 2}.10}},'tags':['a'],'t':{(i / 2) + 1},'sold':{{'units':{i}}}}}"
        );
        using DataFile file = TableFile.Open(Text.AsFile(Json(lines)), new() { IdColumn = "shop.id" });
        NamedTable[] shops = [.. file.ReadEach()];

        Assert.Equal(["0.10", "1.10"], shops.Select(shop => shop.Id));
        Assert.Equal(Enumerable.Range(0, 1500).Select(i => (2.0 * i) + 1), shops[1].Load()["sold.units"]);
    }

    [Fact]
    public void Of_several_tables_the_first_is_taken_and_the_reader_says_how_to_take_another()
    {
        string json = Json("{'prices':" + Records + ",'volumes':" + Records.Replace("1.5", "7") + "}");
        using DataFile file = TableFile.Open(Text.AsFile(json));
        Table first = file.ReadTable();

        Assert.Contains("such as 'volumes'", file.Choices!.Message, StringComparison.Ordinal);
        Assert.Equal(Months, Text.Describe(first));
        Assert.Equal(7, Text.Read(json, new() { Sheet = "volumes" })["y"][0]);
        Text.Refused(() => Text.Read(json, new() { Sheet = "volume" }), "nearest is 'volumes'");
    }

    [Theory]
    [InlineData("[{'t':1,'y':1}, / {'t':2,'y':", "cut short in line 2")]
    [InlineData("[{'t':1,'y':1}, / {'t':2 'y':2}]", "goes wrong in line 2")]
    [InlineData("{'t':1,'y':1} / {'t':2,'y':2} / oops", "line 3 has text outside")]
    [InlineData("{'t':1,'y':1} / [2,2]", "Record 2 is not an object")]
    [InlineData("[{'t':1,'y':1},{'t':2,'y':2,'y':3}]", "Record 2 has 'y' twice")]
    [InlineData("[{'t':1,'y':1},{'t':2,'y':'\\ud800'}]", "JSON")]
    [InlineData("{'error':'no key'}", "no list of records")]
    public void A_fault_is_named_with_its_place(string json, string cause) =>
        Text.Refused(() => Text.Read(Json(json)), cause);

    [Theory]
    [InlineData("{'value':[4,3,2,1],'time':{'index':{'2024-01':0,'2024-02':1}}}")]
    [InlineData("{'rows':{'0':[4],'1':[3],'2':[2],'3':[1]},'periods':[{'id':'2024'},{'id':'2023'}]}")]
    public void Values_whose_times_stand_apart_are_not_quietly_numbered(string json)
    {
        Text.Refused(() => Text.Read(Json(json)), "keeps those apart", "--time none");
        Assert.Equal([4, 3, 2, 1], Text.Only(Text.Read(Json(json), new() { TimeColumn = "none" })));
    }

    [Fact]
    public void Nesting_past_the_limit_is_refused_before_the_rest_is_read()
    {
        var pipe = new Text.Pipe(Text.Bytes(new string('[', 1_000_000)));
        Text.Refused(() => TableFile.Read(pipe), "limit of 32 levels");
        Assert.True(pipe.Given < 100_000);
    }

    private static string Json(string text) => text.Replace('\'', '"');
}
