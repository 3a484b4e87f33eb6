using System.Numerics;

namespace Backshift.Numerics;

/// <summary>
/// The xoshiro256++ generator (Blackman and Vigna), seeded by SplitMix64. <see cref="Random"/> does not promise
/// the same stream in later runtimes, and a seeded simulation must stay repeatable.
/// </summary>
internal sealed class SeededRandom
{
    private ulong a, b, c, d;
    private double spareNormal = double.NaN;

    public SeededRandom(long seed)
    {
        ulong state = (ulong)seed;
        (a, b, c, d) = (Mix(ref state), Mix(ref state), Mix(ref state), Mix(ref state));
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double Uniform()
    {
        ulong result = BitOperations.RotateLeft(a + d, 23) + a, shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return ((result >> 12) + 0.5) / (1UL << 52);
    }

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1.</summary>
    public int Index(int count) => (int)(Uniform() * count);

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (!double.IsNaN(spareNormal))
        {
            (double kept, spareNormal) = (spareNormal, double.NaN);
            return kept;
        }

        double x, y, radius;
        do
        {
            (x, y) = ((2 * Uniform()) - 1, (2 * Uniform()) - 1);
            radius = (x * x) + (y * y);
        }
        while (radius >= 1);

        double factor = Math.Sqrt(-2 * Math.Log(radius) / radius);
        spareNormal = y * factor;
        return x * factor;
    }

    public double[] Normals(int count)
    {
        var draws = new double[count];
        for (int i = 0; i < count; i++)
        {
            draws[i] = Normal();
        }

        return draws;
    }

    private static ulong Mix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
