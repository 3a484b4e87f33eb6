using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The tests that sum squared autocorrelations: <see cref="LjungBox"/> and <see cref="BoxPierce"/>.</summary>
internal static class Portmanteau
{
    private const int UsualDegreesOfFreedom = 10;
    private const int FewestDefaultDegreesOfFreedom = 3;

    /// <summary>The chi-square approximation needs several observations for each lag.</summary>
    private const int ObservationsPerLag = 5;

    /// <summary>
    /// Ten lags past the ARMA coefficients, or two seasons if that is more. It is no more than a fifth of the sample,
    /// but always at least three past the coefficients.
    /// </summary>
    public static int DefaultLags(int observations, int period, int armaCoefficients)
    {
        int wanted = Math.Max(UsualDegreesOfFreedom + armaCoefficients, 2 * period);
        int affordable = Math.Min(wanted, observations / ObservationsPerLag);
        return Math.Max(affordable, armaCoefficients + FewestDefaultDegreesOfFreedom);
    }

    /// <summary>Runs one of the tests.</summary>
    /// <param name="name">The test's name.</param>
    /// <param name="values">The series; NaN is missing.</param>
    /// <param name="givenLags">The number of autocorrelations, or null for the default.</param>
    /// <param name="armaCoefficients">The number of degrees of freedom that a fit has used.</param>
    /// <param name="weighted">Whether each square has Ljung and Box's weight (n + 2) / (n - k).</param>
    public static TestResult Run(
        string name,
        ReadOnlySpan<double> values,
        int? givenLags,
        int armaCoefficients,
        bool weighted
    )
    {
        int n = Vectors.CountObserved(values);
        int lags = givenLags ?? DefaultLags(n, period: 1, armaCoefficients);
        CheckLags(name, lags, n, armaCoefficients);

        double[] correlations = Autocorrelations.Of(RoundingNoise.Remove(values), lags);
        double[] pairs = Autocorrelations.Pairs(values, lags);
        double sum = 0;
        int usedLags = 0;
        for (int k = 1; k <= lags; k++)
        {
            // Missing values leave fewer pairs than n - k, and shrink r(k) with them. Dividing by the pairs that there
            // are puts that back (Stoffer and Toloi 1992).
            if (pairs[k] > 0)
            {
                int weight = weighted ? n + 2 : n - k;
                sum += correlations[k] * correlations[k] * weight / pairs[k];
                usedLags++;
            }
        }

        if (double.IsNaN(sum))
        {
            return TestResult.Undefined(name, "the values do not vary");
        }

        int degreesOfFreedom = usedLags - armaCoefficients;
        if (degreesOfFreedom <= 0)
        {
            return TestResult.Undefined(name, "too few lags have a pair of observed values");
        }

        return TestResult.ChiSquare(name, n * sum, degreesOfFreedom, "serial correlation", Wording.Count(lags, "lag"));
    }

    private static void CheckLags(string name, int lags, int observations, int armaCoefficients)
    {
        Limits.Check($"The number of lags of {name}", lags, 1, Limits.Lag);
        if (lags >= observations)
        {
            throw new InputException(
                Invariant($"The {name} test of {lags} lags needs more than {lags} observations, ")
                    + Invariant($"and there are {observations}.")
            );
        }

        if (lags <= armaCoefficients)
        {
            throw new InputException(
                Invariant($"The {name} test of {lags} lags has no degrees of freedom left ")
                    + Invariant($"after {armaCoefficients} ARMA coefficients. Use more lags.")
            );
        }
    }
}
