using Backshift.Data;
using Backshift.Tests.Support;

namespace Backshift.Tests.Batches;

/// <summary>Seeded files of many short series.</summary>
internal static class ManySeries
{
    public const string Header = "id,t,y\n";

    /// <summary>The arguments of a quick fit of each series, with <paramref name="more"/> after them.</summary>
    public static string[] Fit(string file, params string[] more) => ["arima", file, "y", "--id", "id", "--time", "t", "--order", "1,0,0", .. more];

    public static double[] Values(int seed, int length = 30) => Samples.Arma(length, seed, [0.5], [], mean: 10);

    public static string Rows(string id, IEnumerable<double> values) => string.Concat(values.Select((value, t) => Invariant($"{id},{t + 1},{value:0.0000}\n")));

    public static string Csv(int count) => Header + string.Concat(Enumerable.Range(0, count).Select(i => Rows(Invariant($"s{i}"), Values(i % 50).Select(value => value + i))));

    public static IEnumerable<NamedTable> Tables(int count)
    {
        Table table = new Series(Values(1));
        return Enumerable.Range(0, count).Select(i => new NamedTable(Invariant($"{i}"), table));
    }
}
