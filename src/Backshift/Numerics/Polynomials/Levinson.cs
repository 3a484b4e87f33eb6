using System.Runtime.CompilerServices;

namespace Backshift.Numerics;

/// <summary>
/// The Durbin-Levinson recursion (Levinson 1947; Durbin 1960): the best linear predictors of a stationary process from
/// ever more of its past. With autocovariances g, the step from order k - 1 to k is
/// <code>
/// phi(k, k) = (g(k) - sum over j of phi(k - 1, j) g(k - j)) / v(k - 1)
/// phi(k, j) = phi(k - 1, j) - phi(k, k) phi(k - 1, k - j)
/// v(k)      = v(k - 1) (1 - phi(k, k)^2)
/// </code>
/// where phi(k, k) is the partial autocorrelation and v(k) the variance of the prediction error.
/// </summary>
internal static class Levinson
{
    /// <summary>
    /// The partial autocorrelations, by lag from 0, of autocovariances or autocorrelations by lag from 0.
    /// They are NaN from the first lag at which the sequence is not positive definite.
    /// </summary>
    public static double[] Partials(ReadOnlySpan<double> autocovariances)
    {
        double[] partials = Vectors.Filled(autocovariances.Length, double.NaN);

        // This is 1, or NaN for a series that does not vary.
        partials[0] = autocovariances[0] / autocovariances[0];
        var predictor = new Predictor(autocovariances);
        for (int lag = 1; lag < partials.Length && predictor.Advance(); lag++)
        {
            partials[lag] = predictor.Coefficients[^1];
        }

        return partials;
    }

    /// <summary>
    /// Solves the Yule-Walker equations in autocovariances by lag from 0 to p, for p AR coefficients and the innovation
    /// variance. The coefficients are zero from the first lag at which the sequence is not positive definite.
    /// </summary>
    public static (double[] Ar, double Variance) YuleWalker(ReadOnlySpan<double> autocovariances)
    {
        var ar = new double[autocovariances.Length - 1];
        var predictor = new Predictor(autocovariances);
        while (predictor.Order < ar.Length)
        {
            if (!predictor.Advance())
            {
                break;
            }
        }

        predictor.Coefficients.CopyTo(ar);
        return (ar, predictor.Variance);
    }

    /// <summary>
    /// Given the coefficients of order k - 1 followed by the k-th partial autocorrelation, leaves those of order k.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RaiseOrder(Span<double> coefficients)
    {
        double partial = coefficients[^1];
        for (int i = 0, j = coefficients.Length - 2; i <= j; i++, j--)
        {
            double front = coefficients[i];
            double back = coefficients[j];
            coefficients[i] = front - (partial * back);
            coefficients[j] = back - (partial * front);
        }
    }

    /// <summary>
    /// The one-step predictor from a past that starts empty and grows by one value at each <see cref="Advance"/>.
    /// </summary>
    internal sealed class Predictor
    {
        /// <summary>The autocovariances from the longest lag down, so that each sum is an inner product.</summary>
        private readonly double[] reversed;
        private readonly double[] coefficients;

        public Predictor(ReadOnlySpan<double> autocovariances)
        {
            reversed = autocovariances.ToArray();
            Array.Reverse(reversed);
            coefficients = new double[autocovariances.Length - 1];
            Variance = autocovariances[0];
        }

        /// <summary>How many values of the past the predictor uses.</summary>
        public int Order { get; private set; }

        /// <summary>The weights of the past, newest first.</summary>
        public ReadOnlySpan<double> Coefficients => coefficients.AsSpan(0, Order);

        /// <summary>The variance of the prediction error.</summary>
        public double Variance { get; private set; }

        /// <summary>
        /// The weight of the next older value in a predictor of some target: what <paramref name="weights"/> on the
        /// present past leave unexplained of the target's <paramref name="covariance"/> with it, over the error
        /// variance.
        /// </summary>
        public double Gain(double covariance, ReadOnlySpan<double> weights)
        {
            ReadOnlySpan<double> covariancesWithOlder = reversed.AsSpan(^(Order + 1)..^1);
            return (covariance - Vectors.Dot(weights, covariancesWithOlder)) / Variance;
        }

        /// <summary>
        /// Takes one more value of the past. False, with nothing changed, where the autocovariances stop being positive
        /// definite.
        /// </summary>
        public bool Advance()
        {
            double nextAutocovariance = reversed[^(Order + 2)];
            double partial = Gain(nextAutocovariance, Coefficients);
            if (!(Math.Abs(partial) < 1))
            {
                return false;
            }

            coefficients[Order] = partial;
            Order++;
            RaiseOrder(coefficients.AsSpan(0, Order));
            Variance *= (1 - partial) * (1 + partial);
            return true;
        }
    }
}
