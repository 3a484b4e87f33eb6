using System.Globalization;

namespace Backshift.Tests.Data;

internal sealed record Sale(DateTime Time, double Amount);

/// <summary>Single sales on several schedules: daily, weekdays, weekly, monthly, or half-hourly in a shop.</summary>
internal static class SalesLedger
{
    public static double Total(Sale[] sales, string from = "2000-01-01", string to = "2100-01-01") =>
        sales.Where(sale => sale.Time >= At(from) && sale.Time <= At(to)).Sum(sale => sale.Amount);

    /// <summary>Weekdays lack 1 January before 2024. The shop opens from 9 to 18, but to 13 on Saturday.</summary>
    public static Sale[] Sales(string kind, string from, string to)
    {
        List<Sale> sales = [];
        for (DateTime time = At(from); time <= At(to); time = Next(kind, time))
        {
            int closing = time.DayOfWeek == DayOfWeek.Saturday ? 13 : 18;
            bool open = kind switch
            {
                "weekdays" => time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
                    && (time.DayOfYear > 1 || time.Year == 2024),
                "shop" => time.DayOfWeek != DayOfWeek.Sunday && time.Hour >= 9 && time.Hour < closing,
                _ => true,
            };
            if (open)
            {
                sales.Add(new Sale(time, 100 + (time.DayOfYear * time.DayOfYear % 17)));
            }
        }

        return [.. sales];
    }

    private static DateTime At(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    private static DateTime Next(string kind, DateTime time) =>
        kind switch
        {
            "shop" => time.AddMinutes(30),
            "weekly" => time.AddDays(7),
            "monthly" => time.AddMonths(1),
            _ => time.AddDays(1),
        };
}
