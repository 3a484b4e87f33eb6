using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// The <see cref="QuantileTable"/> of a normal mixture. A quantile takes a search, and a probability only one pass over
/// the parts. So the table is interpolated between values whose probabilities are exact, halving their range until a
/// straight line in the normal score is close enough.
/// </summary>
internal static class MixtureTable
{
    /// <summary>The values, rising.</summary>
    public static double[] Of(NormalMixture mixture)
    {
        double[] scores = QuantileTable.Scores;
        var values = new double[scores.Length];
        int next = 0;
        void Interpolate(Knot low, Knot high)
        {
            for (; next < values.Length && scores[next] <= high.Score; next++)
            {
                double share = (scores[next] - low.Score) / (high.Score - low.Score);
                values[next] = Math.Min(high.Value, low.Value + (share * (high.Value - low.Value)));
            }
        }

        void Fill(Knot low, Knot high)
        {
            if (next == values.Length || scores[next] > high.Score)
            {
                return;
            }

            // Where no number lies between them, the upper value has a probability of its own.
            double halfway = (low.Value + high.Value) / 2;
            if (!(halfway > low.Value && halfway < high.Value))
            {
                Interpolate(low with { Value = high.Value }, high);
                return;
            }

            double score = Tails.NormalQuantile(mixture.Probability(halfway));
            var middle = new Knot(halfway, Math.Clamp(score, low.Score, high.Score));
            if (IsStraight(low, middle, high))
            {
                Interpolate(low, middle);
                Interpolate(middle, high);
                return;
            }

            Fill(low, middle);
            Fill(middle, high);
        }

        var lowest = new Knot(mixture.Quantile(scores[0]), scores[0]);
        values[next++] = lowest.Value;
        Fill(lowest, new Knot(mixture.Quantile(scores[^1]), scores[^1]));
        return values;
    }

    private static bool IsStraight(Knot low, Knot middle, Knot high)
    {
        double rise = high.Score - low.Score;
        double error = Math.Abs(middle.Score - ((low.Score + high.Score) / 2));
        return rise <= QuantileTable.WidestStretch && error <= QuantileTable.Tolerance * rise;
    }

    /// <summary>A value, and the normal score of the probability below it.</summary>
    private readonly record struct Knot(double Value, double Score);
}
