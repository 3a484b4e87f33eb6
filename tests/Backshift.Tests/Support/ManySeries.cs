using Backshift.Data;

namespace Backshift.Tests.Support;

/// <summary>Seeded files and tables of many short series.</summary>
internal static class ManySeries
{
    public const string Header = "id,t,y\n";

    /// <summary>A file's series repeat this many paths, each at a level of its own.</summary>
    private const int DistinctPaths = 50;

    /// <summary>The arguments of a quick fit of each series, with <paramref name="more"/> after them.</summary>
    public static string[] Fit(string file, params string[] more) =>
        ["arima", file, "y", "--id", "id", "--time", "t", "--order", "1,0,0", .. more];

    /// <summary>An AR(1) series about 10.</summary>
    public static double[] Values(int seed, int length = 30) => Samples.Arma(length, seed, [0.5], [], mean: 10);

    /// <summary>The lines of one series, to follow <see cref="Header"/>.</summary>
    public static string Rows(string id, IEnumerable<double> values) =>
        string.Concat(values.Select((value, t) => Invariant($"{id},{t + 1},{value:0.0000}\n")));

    /// <summary>A whole file of series named s0, s1 and so on.</summary>
    public static string Csv(int count)
    {
        static string RowsOf(int i) => Rows(Invariant($"s{i}"), Values(i % DistinctPaths).Select(value => value + i));

        return Header + string.Concat(Enumerable.Range(0, count).Select(RowsOf));
    }

    /// <summary>One table under the ids 0, 1 and so on, made as they are read.</summary>
    public static IEnumerable<NamedTable> Tables(int count)
    {
        Table table = new Series(Values(1));
        return Enumerable.Range(0, count).Select(i => new NamedTable(Invariant($"{i}"), table));
    }
}
