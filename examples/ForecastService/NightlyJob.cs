using System.Text.Json;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Microsoft.EntityFrameworkCore;

namespace ForecastService;

/// <summary>Forecasts every product when the service starts, and then each night.</summary>
internal sealed class NightlyJob(IServiceScopeFactory scopes, Forecaster model, ILogger<NightlyJob> log)
    : BackgroundService
{
    private static readonly TimeOnly StartInUtc = new(hour: 2, minute: 0);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                await using AsyncServiceScope scope = scopes.CreateAsyncScope();
                await ForecastProductsAsync(scope.ServiceProvider.GetRequiredService<Shop>(), stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                log.LogError(error, "The job failed, and the last forecasts stay.");
            }

            // The difference of two times of day runs on past midnight.
            await Task.Delay(StartInUtc - TimeOnly.FromDateTime(DateTime.UtcNow), stoppingToken);
        }
    }

    private async Task ForecastProductsAsync(Shop shop, CancellationToken stopping)
    {
        SeriesCollection<string> each = await shop.MonthlySalesByProductAsync(stopping);
        var batch = new Batch { TimeLimit = TimeSpan.FromMinutes(1) };
        var summary = new BatchSummary();
        await foreach (SeriesResult<Forecast> result in batch.ForecastAsync(each, model, 12, cancellation: stopping))
        {
            string sku = each.KeyOf(result.Id);
            if (result.Exception is { } error)
            {
                log.LogWarning(error, "{Sku} has no forecast.", sku);
            }

            string? json = result.Value is { } next ? JsonSerializer.Serialize(next.ToSummary()) : null;
            shop.Forecasts.Add(new ProductForecast(sku, json, result.Reason));
            summary.Add(result);
        }

        // Readers see all of last night's forecasts or all of tonight's.
        await using var transaction = await shop.Database.BeginTransactionAsync(stopping);
        await shop.Forecasts.ExecuteDeleteAsync(stopping);
        await shop.SaveChangesAsync(stopping);
        await transaction.CommitAsync(stopping);
        log.LogInformation("Forecast {Outcome}", summary.Headline);
    }
}
