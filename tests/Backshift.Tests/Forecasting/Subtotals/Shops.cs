using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Tests.Forecasting;

/// <summary>Small batches for the tests of subtotals, and what must hold of any result.</summary>
internal static class Shops
{
    /// <summary>Level noise around a size, with a part that all series share.</summary>
    public static double[] Values(int seed, double size, int length = 36, double shared = 0.02)
    {
        double[] common = new SeededRandom(99).Normals(length);
        double[] own = new SeededRandom(seed).Normals(length);
        return [.. own.Zip(common, (first, second) => size * (1 + (0.02 * first) + (shared * second)))];
    }

    /// <summary>A series of months, some after January 2020, whose id has parts between slashes.</summary>
    public static NamedTable Monthly(string id, double[] values, int start = 0) =>
        Named(id, new Series(values, TimeIndex.Monthly(2020 + (start / 12), 1 + (start % 12), values.Length)));

    public static NamedTable Named(string id, Table table) =>
        new(id, table) { IdParts = [.. id.Split('/').Select((part, i) => KeyValuePair.Create($"c{i}", part))] };

    public static Dictionary<string, SeriesResult<Forecast>> Run(
        IEnumerable<NamedTable> series,
        Forecaster? forecaster = null,
        SubtotalOptions? subtotals = null,
        int horizon = 3
    )
    {
        var results = new Batch().ForecastWithSubtotals(
            series,
            forecaster ?? new Forecaster(),
            horizon,
            null,
            subtotals
        );
        Dictionary<string, SeriesResult<Forecast>> byId = results.ToDictionary(result => result.Id!);
        RequireCoherent([.. byId.Values.Where(result => result.Value is not null)]);
        return byId;
    }

    private static void RequireCoherent(SeriesResult<Forecast>[] results)
    {
        foreach (SeriesResult<Forecast> result in results)
        {
            bool IsMember(SeriesResult other) =>
                !other.IsSubtotal && result.IdParts.All(part => part.Value == "" || other.IdParts.Contains(part));
            Forecast[] members = [.. results.Where(IsMember).Select(member => member.Value!)];
            Forecast forecast = result.Value!;
            Assert.Equal(members.Length, forecast.Reconciliation!.SeriesCount);
            for (int h = 0; h < forecast.Count; h++)
            {
                ForecastPoint point = forecast[h];
                Assert.All(members, member => Assert.Equal(point.Time, member[h].Time));
                Assert.Equal(members.Sum(member => member[h].Mean), point.Mean);

                (Interval inner, Interval outer) = (point.Intervals[0], point.Intervals[1]);
                double[] quantiles = [0, outer.Lower, inner.Lower, point.Value, inner.Upper, outer.Upper];
                Assert.Equal(quantiles.Order(), quantiles);

                ForecastParts parts = forecast.Parts[h];
                Assert.Equal(point.Value, parts.Level + parts.Season + parts.Calendar + parts.Regressors, 1e-9);
            }
        }
    }
}
