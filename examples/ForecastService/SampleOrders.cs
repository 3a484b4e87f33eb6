namespace ForecastService;

/// <summary>Three years of made-up orders, which grow and peak in winter.</summary>
internal static class SampleOrders
{
    private const int DaysInYear = 365;

    private static readonly DateTime First = new(2022, 1, 1);
    private static readonly DateTime End = new(2025, 1, 1);
    private static readonly (string Sku, double Size)[] Products = [("tea", 40), ("coffee", 90), ("cocoa", 15)];

    /// <summary>Makes the database and fills it, unless it exists.</summary>
    public static async Task CreateDatabaseAsync(IServiceProvider services)
    {
        await using AsyncServiceScope scope = services.CreateAsyncScope();
        Shop shop = scope.ServiceProvider.GetRequiredService<Shop>();
        if (await shop.Database.EnsureCreatedAsync())
        {
            shop.Orders.AddRange(All());
            await shop.SaveChangesAsync();
        }
    }

    private static IEnumerable<Order> All()
    {
        var random = new Random(Seed: 1);
        for (DateTime day = First; day < End; day = day.AddDays(1))
        {
            double years = (day - First).TotalDays / DaysInYear;
            double demand = (1 + (0.1 * years)) * (1 + (0.3 * Math.Cos(2 * Math.PI * years)));
            foreach ((string sku, double size) in Products)
            {
                decimal total = Math.Round((decimal)(size * demand * (0.5 + random.NextDouble())), decimals: 2);
                yield return new Order(Id: 0, sku, day.AddHours(random.Next(8, 20)), total);
            }
        }
    }
}
