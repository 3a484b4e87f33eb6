namespace Backshift.Regression;

/// <summary>The search for a minimum in one dimension, with no derivatives.</summary>
internal static class GoldenSection
{
    /// <summary>Where a function with one minimum between the ends has it, to within <paramref name="tolerance"/>.</summary>
    public static double Minimize(Func<double, double> function, double low, double high, double tolerance)
    {
        const double Share = 0.3819660112501051;
        double best = low + (Share * (high - low)), least = function(best);
        while (high - low > tolerance)
        {
            double trial = high - best > best - low ? best + (Share * (high - best)) : best - (Share * (best - low)), value = function(trial);
            if (value < least)
            {
                (best, trial, least) = (trial, best, value);
            }

            (low, high) = trial < best ? (trial, high) : (low, trial);
        }

        return best;
    }
}
