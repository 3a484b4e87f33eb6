namespace Backshift.Numerics;

/// <summary>Golden-section search (Kiefer 1953): a minimum in one dimension, with no derivatives.</summary>
internal static class GoldenSection
{
    /// <summary>(3 - sqrt 5) / 2, the smaller part of a unit interval cut in the golden ratio.</summary>
    private const double SmallerPart = 0.3819660112501051;

    /// <summary>
    /// Where a function with one minimum between the ends has it, to within <paramref name="tolerance"/>.
    /// </summary>
    public static double Minimize(Func<double, double> function, double low, double high, double tolerance)
    {
        double best = low + (SmallerPart * (high - low));
        double bestValue = function(best);
        while (high - low > tolerance)
        {
            double above = high - best;
            double below = best - low;
            double trial = above > below ? best + (SmallerPart * above) : best - (SmallerPart * below);
            double trialValue = function(trial);

            // The worse of the two inner points becomes an end of the bracket.
            double worse = trial;
            if (trialValue < bestValue)
            {
                worse = best;
                best = trial;
                bestValue = trialValue;
            }

            if (worse < best)
            {
                low = worse;
            }
            else
            {
                high = worse;
            }
        }

        return best;
    }
}
