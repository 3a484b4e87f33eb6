using Backshift.Data;
using Backshift.Files;
using Backshift.Numerics;

namespace Backshift.Tests.Support;

/// <summary>The repository's sample files, and seeded artificial series.</summary>
internal static class Samples
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>The path of a file of data/classic, such as "airline".</summary>
    public static string Classic(string name) => Path.Combine(Root, "data", "classic", name + ".csv");

    public static Table Read(string name, ReadOptions? options = null) => TableFile.Read(Classic(name), options);

    /// <summary>An ARMA process with unit shocks, by its plain recursion after a long burn-in.</summary>
    public static double[] Arma(int length, int seed, double[] ar, double[] ma, double mean = 0)
    {
        const int BurnIn = 2000;
        double[] shocks = new SeededRandom(seed).Normals(length + BurnIn), y = [.. shocks];
        for (int t = 0; t < y.Length; t++)
        {
            for (int j = 1; j <= Math.Min(t, Math.Max(ar.Length, ma.Length)); j++)
            {
                y[t] += (j <= ar.Length ? ar[j - 1] * y[t - j] : 0) + (j <= ma.Length ? ma[j - 1] * shocks[t - j] : 0);
            }
        }

        return [.. y.Skip(BurnIn).Select(value => value + mean)];
    }

    public static double[] Cumulate(IEnumerable<double> steps)
    {
        double level = 0;
        return [.. steps.Select(step => level += step)];
    }

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "Backshift.slnx")) ? folder : FindRoot(Directory.GetParent(folder)!.FullName);
}
