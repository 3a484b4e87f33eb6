using System.Numerics;

namespace Backshift.Numerics;

/// <summary>
/// The xoshiro256++ generator (Blackman and Vigna), seeded by SplitMix64. <see cref="Random"/> does not promise
/// the same stream in later runtimes, and a seeded simulation must stay repeatable.
/// </summary>
internal sealed class SeededRandom
{
    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    /// <summary>
    /// The polar method draws normals in pairs. This is the second of a pair, or NaN once it is used.
    /// </summary>
    private double spareNormal = double.NaN;

    public SeededRandom(long seed)
    {
        ulong state = (ulong)seed;
        s0 = SplitMix64(ref state);
        s1 = SplitMix64(ref state);
        s2 = SplitMix64(ref state);
        s3 = SplitMix64(ref state);
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double Uniform()
    {
        ulong bits = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);

        // The top 52 bits choose one of as many equal cells, and its midpoint is never 0 or 1.
        return ((bits >> 12) + 0.5) / (1UL << 52);
    }

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1.</summary>
    public int Index(int count) => (int)(Uniform() * count);

    /// <summary>A place among positive weights, each with a chance in proportion to its own.</summary>
    public int Choose(double[] weights) => Choose(weights, Uniform());

    /// <summary>The place that a given uniform draw chooses.</summary>
    public static int Choose(double[] weights, double uniform)
    {
        double left = uniform * weights.Sum();
        int place = 0;
        while (place < weights.Length - 1 && left > weights[place])
        {
            left -= weights[place++];
        }

        return place;
    }

    /// <summary>Gamma with a scale of 1, by the method of Marsaglia and Tsang (2000).</summary>
    public double Gamma(double shape)
    {
        if (shape < 1)
        {
            return Gamma(shape + 1) * Math.Pow(Uniform(), 1 / shape);
        }

        double d = shape - (1.0 / 3);
        while (double.IsFinite(d))
        {
            double z = Normal();
            double root = 1 + (z / Math.Sqrt(9 * d));
            double v = root * root * root;
            if (v > 0 && Math.Log(Uniform()) < (z * z / 2) + (d * (1 - v + Math.Log(v))))
            {
                return d * v;
            }
        }

        return shape;
    }

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (!double.IsNaN(spareNormal))
        {
            double spare = spareNormal;
            spareNormal = double.NaN;
            return spare;
        }

        double x;
        double y;
        double squaredRadius;
        do
        {
            x = (2 * Uniform()) - 1;
            y = (2 * Uniform()) - 1;
            squaredRadius = (x * x) + (y * y);
        } while (squaredRadius >= 1);

        double factor = Math.Sqrt(-2 * Math.Log(squaredRadius) / squaredRadius);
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

    private static ulong SplitMix64(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        ulong z = state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
