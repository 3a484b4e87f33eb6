using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

public sealed class FolderShardTests : IDisposable
{
    private const int Ids = 90;
    private const int Months = 36;

    private readonly DataFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("by key", "id")]
    [InlineData("by id", "id")]
    [InlineData("cut amid series", "id")]
    [InlineData("by year", "id")]
    [InlineData("by year", "group,id")]
    [InlineData("by region", "region,id")]
    public void The_shards_together_give_each_series_once_and_whole(string layout, string idColumn)
    {
        const int Count = 3;
        Write(layout);
        var plain = new ReadOptions
        {
            IdColumn = idColumn,
            TimeColumn = "month",
            Columns = ["y"],
        };

        // Most series end early, so that a sum runs on to a time that its own shard may not have.
        foreach (
            ReadOptions options in new[] { plain, plain with { Aggregation = Aggregation.Sum(CalendarUnit.Quarter) } }
        )
        {
            string[] whole = Read(options, shard: null);
            Assert.Equal(Ids, whole.Length);
            string[][] shards = [.. Enumerable.Range(1, Count).Select(k => Read(options, new Shard(k, Count)))];
            Assert.Equal(whole.Order(), shards.SelectMany(series => series).Order());
            Assert.All(shards, series => Assert.InRange(series.Length, 1, Ids * 2 / Count));
        }
    }

    [Fact]
    public void Where_the_paths_give_the_ids_a_shard_opens_no_file_of_another()
    {
        Write("by key");
        var shard = new Shard(1, 3);
        string other = Enumerable.Range(0, Ids).Select(i => $"s{i}").Last(id => !shard.Contains(id));
        folder.Add($"id={other}/part.csv", "\0damaged");

        string[] own = Read(new ReadOptions { IdColumn = "id" }, shard);

        Assert.Equal(Enumerable.Range(0, Ids).Count(i => shard.Contains($"s{i}")), own.Length);
    }

    [Fact]
    public void A_shard_does_not_open_the_only_file_of_another_shards_region()
    {
        Write("by region");
        folder.Add("region=5/part-0.csv", "\0damaged");

        string[] own = Read(new ReadOptions { IdColumn = "region,id" }, new Shard(1, 2));

        Assert.Contains(own, series => series.StartsWith("0/s0 ", StringComparison.Ordinal));
    }

    [Fact]
    public void Once_the_ids_are_known_a_shard_reads_only_its_own_files()
    {
        Write("by id");
        using DataFile file = TableFile.Open(folder.Path, new() { IdColumn = "id" });
        Predicate<string> isOwn = file.SelectShard(new Shard(1, 2));
        File.Delete(folder.Place("part-7.csv"));

        string[] ids = [.. file.ReadEach().Select(series => series.Id)];

        Assert.Equal(Enumerable.Range(0, Ids).Where(i => i / 10 % 2 == 0).Select(i => $"s{i}"), ids);
        Assert.Equal(ids, Enumerable.Range(0, Ids).Select(i => $"s{i}").Where(isOwn.Invoke));
    }

    [Fact]
    public void A_shard_of_the_tool_has_its_own_future_values_and_keeps_its_saved_series()
    {
        Write("by id");
        IEnumerable<string> ahead = Enumerable.Range(0, Ids).Select(i => $"s{i},2023-01,{i}\n");
        string future = folder.Beside("future.csv", "id,month,x\n" + string.Concat(ahead));
        string[] command = ["regress", folder.Path, "y ~ x", "--id", "id", "--format", "csv"];
        string[] Lines(params string[] more) => Tool.Run([.. command, .. more]).Output.Split('\n')[1..^1];

        string[] forecast = ["--through", "2023-01", "--future", future];
        string[] joined = [.. Lines([.. forecast, "--shard", "1/2"]), .. Lines([.. forecast, "--shard", "2/2"])];
        Assert.Equal(Lines(forecast).Order(), joined.Order());
        Assert.Contains(joined, line => line.EndsWith(",ok", StringComparison.Ordinal));

        string[] saved = Lines("--shard", "1/2", "--save", folder.Beside("models.json"));
        Assert.NotEmpty(saved);
        Assert.All(saved, line => Assert.True(new Shard(1, 2).Contains(line.Split(',')[0])));
    }

    private void Write(string layout)
    {
        var rows = Enumerable
            .Range(0, Ids * Months)
            .Select(row => (Row: row, Id: row / Months, Month: row % Months))
            .Where(row => row.Id % 20 == 19 || row.Month < Months - 6);
        var files = rows.GroupBy(row =>
            layout switch
            {
                "by key" => $"id=s{row.Id}/part.csv",
                "by region" => $"region={row.Id / 15}/part-{(row.Id / 15 == 3 ? row.Month / 12 : 0)}.csv",
                "by id" => $"part-{row.Id / 10}.csv",
                "cut amid series" => $"part-{row.Row / 250}.csv",
                _ => $"year={row.Month / 12}/part-{row.Id % 2}.csv",
            }
        );
        bool holdsId = layout != "by key";
        foreach (var file in files)
        {
            IEnumerable<string> lines = file.Select(row =>
                (holdsId ? $"s{row.Id}," : "")
                + $"g{row.Id % 3},{2020 + (row.Month / 12)}-{(row.Month % 12) + 1:00},{row.Row % 17},{row.Row % 5}\n"
            );
            folder.Add(file.Key, (holdsId ? "id," : "") + "group,month,y,x\n" + string.Concat(lines));
        }
    }

    private string[] Read(ReadOptions options, Shard? shard)
    {
        using DataFile file = TableFile.Open(folder.Path, options);
        if (shard is not null)
        {
            file.SelectShard(shard);
        }

        return
        [
            .. file.ReadEach().Select(each => $"{each.Id} {each.Load().Time} {string.Join(' ', each.Load()["y"])}"),
        ];
    }
}
