using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>One normal distribution of a mixture, for the variable or, if <paramref name="InLogs"/>, for its logarithm.</summary>
internal readonly record struct MixturePart(double Weight, double Mean, double Deviation, bool InLogs)
{
    public double Quantile(double z) => InLogs ? Math.Exp(Math.Min(700, Mean + (z * Deviation))) : Mean + (z * Deviation);
}

/// <summary>The predictive distribution of one period: normal and lognormal parts whose weights sum to 1.</summary>
internal readonly ref struct NormalMixture(ReadOnlySpan<MixturePart> parts)
{
    private readonly ReadOnlySpan<MixturePart> parts = parts;

    /// <summary>The quantile that a single normal distribution has at <paramref name="z"/>, by Halley's method inside a bracket.</summary>
    public double Quantile(double z)
    {
        double probability = Tails.Normal(-z), low = double.PositiveInfinity, high = double.NegativeInfinity, x = 0;
        foreach (MixturePart part in parts)
        {
            double own = part.Quantile(z);
            (low, high, x) = (Math.Min(low, own), Math.Max(high, own), x + (part.Weight * own));
        }

        for (int iteration = 0; iteration < 200 && high - low > 1e-14 * Math.Abs(x); iteration++)
        {
            double excess = -probability, density = 0, slope = 0, logarithm = x > 0 ? Math.Log(x) : double.NegativeInfinity;
            foreach (MixturePart part in parts)
            {
                double standard = ((part.InLogs ? logarithm : x) - part.Mean) / part.Deviation;
                excess += part.Weight * Tails.Normal(-standard);
                if (Math.Abs(standard) < 38)
                {
                    double rate = 1 / (part.InLogs ? part.Deviation * x : part.Deviation), own = part.Weight * Tails.NormalDensity(standard) * rate;
                    density += own;
                    slope -= own * rate * (standard + (part.InLogs ? part.Deviation : 0));
                }
            }

            (low, high) = excess < 0 ? (x, high) : (low, x);
            double next = x - (excess / (density - (excess * slope / (2 * density))));
            if (next >= low && next <= high && Math.Abs(excess) < 1e-4 * Math.Min(probability, 1 - probability))
            {
                // Halley's method cubes the error, so this last step leaves about 1e-12.
                return next;
            }

            // An exploding member can stretch the bracket over many powers of ten.
            x = next > low && next < high && iteration % 8 != 7 ? next : low > 0 ? Math.Sqrt(low) * Math.Sqrt(high) : Math.Min((low + high) / 2, 1 + (4 * Math.Abs(low)));
        }

        return Math.Clamp(x, low, high);
    }

    /// <summary>The mean after a transform is undone, or with values below zero counted as zero.</summary>
    public double Mean(ResponseTransform transform, bool neverNegative)
    {
        double mean = 0;
        foreach (MixturePart part in parts)
        {
            double z = part.Mean / part.Deviation;
            mean += part.Weight * (!neverNegative || part.InLogs ? (part.InLogs ? ResponseTransform.Log : transform).Mean(part.Mean, part.Deviation * part.Deviation)
                : part.Deviation > 0 ? (part.Mean * Tails.Normal(-z)) + (part.Deviation * Tails.NormalDensity(z))
                : Math.Max(0, part.Mean));
        }

        return mean;
    }

    /// <summary>The root mean squared distance from <paramref name="center"/>.</summary>
    public double Spread(double center)
    {
        double sum = 0;
        foreach (MixturePart part in parts)
        {
            double variance = part.Deviation * part.Deviation, mean = part.InLogs ? ResponseTransform.Log.Mean(part.Mean, variance) : part.Mean;
            sum += part.Weight * ((part.InLogs ? mean * mean * double.ExpM1(variance) : variance) + ((mean - center) * (mean - center)));
        }

        return Math.Sqrt(sum);
    }
}
