using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using Backshift.Forecasting;

namespace Backshift.Manual.Tests;

/// <summary>The example application does what its page says, and the page quotes it as it is.</summary>
public sealed class ApplicationTests : IDisposable
{
    private static readonly JsonSerializerOptions Web = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter() },
    };

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("backshift-");

    /// <summary>Only ends a test that hangs.</summary>
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(5));

    private string Database => Path.Combine(folder.FullName, "shop.db");

    [Fact]
    public void Every_excerpt_is_in_the_example()
    {
        static string Unindented(string code) =>
            string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

        string[] files = Directory.GetFiles(Path.Combine(Workspace.Root, "examples", "ForecastService"), "*.cs");
        string source = Unindented(string.Concat(files.Select(File.ReadAllText)));
        string[] excerpts = [.. Page.All.SelectMany(page => page.Code(Block.Excerpt))];

        Assert.NotEmpty(excerpts);
        Assert.All(excerpts, excerpt => Assert.Contains(Unindented(excerpt), source, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Orders_become_forecasts_a_stored_model_and_a_nightly_job()
    {
        ForecastSummary updated;
        using (var service = new RunningService(Database))
        {
            Assert.StartsWith("Forecast 3 series: 3 ok.", await service.ReadyAsync(patience.Token));
            await CheckForecastsAsync(service.Client);
            updated = await CheckUpdateAsync(service.Client);
        }

        using var restarted = new RunningService(Database);
        Assert.StartsWith("Forecast 4 series: 3 ok, 1 failed.", await restarted.ReadyAsync(patience.Token));
        ForecastSummary tea = await GetAsync(restarted.Client, "/products/tea/forecast");
        Assert.Equal(new DateOnly(2025, 2, 1), tea.Points[0].Date);
        Assert.Equal(updated, await GetAsync(restarted.Client, "/sales/model/forecast?horizon=2"));
        await CheckRefusalAsync(restarted.Client, "/products/refunds/forecast", "below");
    }

    public void Dispose()
    {
        patience.Dispose();
        folder.Delete(recursive: true);
    }

    private async Task CheckForecastsAsync(HttpClient client)
    {
        ForecastSummary sales = await GetAsync(client, "/sales/forecast?horizon=3");
        ForecastSummary tea = await GetAsync(client, "/products/tea/forecast");

        // The sample's mean for a day of January 2025 is its size times a growth of 1.3 and a season of 1.29.
        const double January = 31 * 1.3 * 1.29;
        Assert.Equal(3, sales.Points.Count);
        Assert.Equal(new DateOnly(2025, 1, 1), sales.Points[0].Date);
        Assert.InRange(sales.Points[0].Value / (145 * January), 0.85, 1.15);
        Assert.InRange(tea.Points[0].Value / (40 * January), 0.85, 1.15);
        Assert.NotEmpty(sales.Findings);
        await CheckRefusalAsync(client, "/sales/forecast?horizon=0", "horizon");
    }

    /// <summary>Stores a model, adds January's orders, and gives the forecast of the updated model.</summary>
    private async Task<ForecastSummary> CheckUpdateAsync(HttpClient client)
    {
        const string Stored = "/sales/model/forecast?horizon=2";
        await PostAsync(client, "/sales/model");
        ForecastSummary before = await GetAsync(client, Stored);
        Assert.Equal((await GetAsync(client, "/sales/forecast?horizon=2")).Points, before.Points);

        (string Sku, decimal Total)[] daily = [("tea", 67), ("coffee", 150), ("cocoa", 25), ("refunds", -1)];
        var january =
            from day in Enumerable.Range(1, 31)
            from order in daily
            select new
            {
                order.Sku,
                order.Total,
                Placed = new DateTime(2025, 1, day, 12, 0, 0),
            };
        await PostAsync(client, "/orders", january);
        Assert.Equal(before, await GetAsync(client, Stored));

        await PostAsync(client, "/sales/model");
        ForecastSummary after = await GetAsync(client, Stored);
        Assert.Equal(new DateOnly(2025, 2, 1), after.Points[0].Date);
        Assert.Equal(before.ModelName, after.ModelName);
        return after;
    }

    private async Task CheckRefusalAsync(HttpClient client, string path, string cause)
    {
        using HttpResponseMessage response = await client.GetAsync(path, patience.Token);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, response.StatusCode);
        Assert.Contains(cause, await response.Content.ReadAsStringAsync(patience.Token), StringComparison.Ordinal);
    }

    private async Task<ForecastSummary> GetAsync(HttpClient client, string path) =>
        (await client.GetFromJsonAsync<ForecastSummary>(path, Web, patience.Token))!;

    private async Task PostAsync(HttpClient client, string path, object? body = null)
    {
        using HttpResponseMessage response = await client.PostAsJsonAsync(path, body, Web, patience.Token);
        response.EnsureSuccessStatusCode();
    }
}
