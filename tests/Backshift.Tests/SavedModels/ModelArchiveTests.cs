using System.Text;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Persistence;
using Backshift.Regression;
using Backshift.Serialization;
using Backshift.Tests.Support;

namespace Backshift.Tests.SavedModels;

public sealed class ModelArchiveTests
{
    private static readonly RegressionModel Trend = new() { Formula = "y ~ trend" };
    private static readonly NamedTable[] Shops = [Shop("a", 1), Shop("b\n\"é", 2), Shop("c", 3)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_awaited_batch_saves_the_same_bytes_and_each_model_is_that_of_its_series()
    {
        using var stream = new MemoryStream();
        await foreach (SeriesResult<FittedModel> result in new Batch { SaveTo = stream }.FitAsync(Shops, Trend, Token))
        {
            Assert.NotNull(result.Value);
        }

        Assert.Equal(Saved(), Encoding.UTF8.GetString(stream.ToArray()));
        ModelArchive archive = Open(Saved().Replace("\n", "\r\n", StringComparison.Ordinal));
        Assert.Equal(Shops.Select(shop => shop.Id), archive.Ids);
        Assert.Equal(Trend, archive.Model);
        Assert.Equal(
            ModelSerializer.ToJson(Trend.Fit(Shops[1].Load(), Token)),
            ModelSerializer.ToJson(archive.Find(Shops[1].Id)!)
        );
        Assert.Null(archive.Find("d"));
    }

    [Fact]
    public void A_series_that_fails_keeps_its_model_and_says_so_next_time()
    {
        using var stream = new MemoryStream();
        var batch = new Batch { SavedModels = Open(Saved()), SaveTo = stream };
        NamedTable bad = new("a", () => throw new InputException("A cell is bad."));
        Assert.Equal(
            ["a", .. Shops[1..].Select(shop => shop.Id)],
            batch.Fit([bad], Trend, Token).Select(fit => fit.Id)
        );

        stream.Position = 0;
        var next = new Batch { SavedModels = ModelArchive.Open(stream) };
        SeriesResult<Forecast> result = next.Forecast(Shops, Trend, 1, cancellation: Token).First();

        Assert.Equal(Trend.Fit(Shops[0].Load(), Token).Forecast(1)[0].Mean, result.Value![0].Mean);
        Assert.EndsWith(
            "A cell is bad.",
            result.Warnings.Single(each => each.Code == WarningCode.FailedBefore).Message
        );
    }

    [Fact]
    public void Whatever_is_not_one_whole_archive_is_refused()
    {
        string saved = Saved();
        for (int length = saved.IndexOf('\n'); length < saved.Length; length += 97)
        {
            Expect.Refused(() => Open(saved[..length]), "cut off");
        }

        Expect.Refused(() => Open(saved.Replace("\"id\":\"c\"", "\"id\":\"d\"")), "checksum");
        Expect.Refused(() => Open(saved + saved), "cannot be joined");
        Expect.Refused(() => Open(saved.Replace("\"version\":2", "\"version\":99")), "Upgrade");
        Expect.Refused(() => Open("month,sales\n"), "does not hold");
        Expect.Refused(() => ModelSerializer.FromJson(saved), "many series");
    }

    [Fact]
    public void Ids_of_another_column_and_repeated_ids_are_refused()
    {
        NamedTable[] products = [new("a", Shops[0].Load()) { IdColumn = "product" }];
        var batch = new Batch { SavedModels = Open(Saved()) };

        Expect.Refused(() => batch.Fit(products, Trend, Token).ToList(), "saved by 'shop'");
        Expect.Refused(
            () =>
                new Batch { SaveTo = Stream.Null }
                    .Fit([.. Shops, .. Shops], Trend, Token)
                    .ToList(),
            "repeated"
        );
    }

    [Fact]
    public void Loading_a_long_list_of_numbers_allocates_little_more_than_the_numbers()
    {
        const int Count = 100_000;
        var node = new DocumentNode { { "values", Enumerable.Range(0, Count).Select(i => Math.Sin(i)) } };
        ReadOnlyMemory<byte> utf8 = node.ToUtf8();

        long before = GC.GetAllocatedBytesForCurrentThread();
        var json = JsonSlice.Parse(utf8);
        _ = ModelChecksum.Of(json);
        double[] values = new DocumentNode(json).Numbers("values");

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, utf8.Length);
        Assert.Equal(Math.Sin(Count - 1), values[^1]);
    }

    private static NamedTable Shop(string id, int seed) =>
        new(id, new Series([.. Enumerable.Range(0, 20).Select(t => (seed * t) + Math.Sin(seed + t))]))
        {
            IdColumn = "shop",
        };

    private static ModelArchive Open(string text) => ModelArchive.Open(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    private static string Saved()
    {
        using var stream = new MemoryStream();
        _ = new Batch { SaveTo = stream, Threads = 1 }
            .Fit(Shops, Trend, Token)
            .Count();
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
