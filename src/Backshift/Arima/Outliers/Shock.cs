using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>An outlier by its rows, with its size on the scale that was searched.</summary>
/// <param name="Kind">Its shape.</param>
/// <param name="First">Its first row.</param>
/// <param name="Effects">What it adds to each of its rows; for a shift, one value for every row from the first.</param>
internal sealed record Shock(OutlierKind Kind, int First, double[] Effects)
{
    /// <summary>The last row of a spike or an episode.</summary>
    public int Last => First + Effects.Length - 1;

    public bool IsShift => Kind == OutlierKind.Shift;

    /// <summary>The row with the largest effect.</summary>
    public int Peak => First + Array.FindIndex(Effects, effect => Math.Abs(effect) == Vectors.Largest(Effects));

    /// <summary>The largest effect, with its sign.</summary>
    public double Size => Effects[Peak - First];

    /// <summary>A spike, or an episode if there are several effects.</summary>
    public static Shock Passing(int first, double[] effects) =>
        new(effects.Length == 1 ? OutlierKind.Spike : OutlierKind.Episode, first, effects);

    /// <summary>The values with spikes and episodes taken out, and those before each shift moved by it.</summary>
    public static double[] Remove(double[] values, IEnumerable<Shock> shocks)
    {
        double[] cleaned = [.. values];
        foreach (Shock shock in shocks)
        {
            if (shock.IsShift)
            {
                for (int t = 0; t < shock.First; t++)
                {
                    cleaned[t] += shock.Effects[0];
                }
            }
            else
            {
                Vectors.AddScaled(cleaned.AsSpan(shock.First), shock.Effects, -1);
            }
        }

        return cleaned;
    }
}

/// <summary>A regressor that is 1 in one row or, if it is a step, in every row from there on.</summary>
internal readonly record struct Intervention(int Row, bool IsStep);
