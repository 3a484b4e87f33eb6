using System.ComponentModel.DataAnnotations;
using Backshift.Data;
using Microsoft.EntityFrameworkCore;

namespace ForecastService;

internal sealed record Order(int Id, string Sku, DateTime Placed, decimal Total);

/// <summary>A fitted model in the saved format, which every later release opens.</summary>
internal sealed class StoredModel
{
    [Key]
    public required string Name { get; init; }

    public string Json { get; set; } = "";
}

/// <summary>What the nightly job made of one product: a summary as JSON, or the reason why there is none.</summary>
internal sealed record ProductForecast([property: Key] string Sku, string? Json, string? Problem);

internal sealed class Shop(DbContextOptions<Shop> options) : DbContext(options)
{
    private static readonly Aggregation Monthly = Aggregation.Sum(CalendarUnit.Month);

    public DbSet<Order> Orders => Set<Order>();

    public DbSet<StoredModel> Models => Set<StoredModel>();

    public DbSet<ProductForecast> Forecasts => Set<ProductForecast>();

    public Task<Series> MonthlySalesAsync(CancellationToken cancellation) =>
        Orders
            .Select(order => new { order.Placed, order.Total })
            .AsAsyncEnumerable()
            .ToSeriesAsync(order => order.Placed, order => order.Total, Monthly, "sales", cancellation);

    public Task<SeriesCollection<string>> MonthlySalesByProductAsync(CancellationToken cancellation) =>
        Orders
            .AsNoTracking()
            .AsAsyncEnumerable()
            .ToSeriesByAsync(row => row.Sku, row => row.Placed, row => row.Total, Monthly, "sales", cancellation);
}
