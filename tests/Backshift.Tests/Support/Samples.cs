using Backshift.Data;
using Backshift.Files;
using Backshift.Numerics;

namespace Backshift.Tests.Support;

/// <summary>The repository's sample files, and seeded artificial series.</summary>
internal static class Samples
{
    /// <summary>The root folder of the repository.</summary>
    public static string Root { get; } = FindRoot();

    /// <summary>The path of a file of data/classic, such as "airline".</summary>
    public static string Classic(string name) => Path.Combine(Root, "data", "classic", name + ".csv");

    public static Table Read(string name, ReadOptions? options = null) => TableFile.Read(Classic(name), options);

    /// <summary>An ARMA process with unit shocks, by its plain recursion after a long burn-in.</summary>
    public static double[] Arma(int length, int seed, double[] ar, double[] ma, double mean = 0)
    {
        const int BurnIn = 2000;
        double[] shocks = new SeededRandom(seed).Normals(length + BurnIn);
        double[] y = [.. shocks];
        int longestLag = Math.Max(ar.Length, ma.Length);
        for (int t = 0; t < y.Length; t++)
        {
            for (int lag = 1; lag <= Math.Min(t, longestLag); lag++)
            {
                double arTerm = lag <= ar.Length ? ar[lag - 1] * y[t - lag] : 0;
                double maTerm = lag <= ma.Length ? ma[lag - 1] * shocks[t - lag] : 0;
                y[t] += arTerm + maTerm;
            }
        }

        return [.. y.Skip(BurnIn).Select(value => value + mean)];
    }

    /// <summary>The running sums of the steps.</summary>
    public static double[] Cumulate(IEnumerable<double> steps)
    {
        List<double> levels = [];
        double level = 0;
        foreach (double step in steps)
        {
            level += step;
            levels.Add(level);
        }

        return [.. levels];
    }

    private static string FindRoot()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Backshift.slnx")))
        {
            folder = Directory.GetParent(folder)!.FullName;
        }

        return folder;
    }
}
