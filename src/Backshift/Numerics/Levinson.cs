namespace Backshift.Numerics;

/// <summary>The Durbin-Levinson recursion: the best linear predictors of a stationary process from ever more of its past.</summary>
internal static class Levinson
{
    /// <summary>
    /// The partial autocorrelations, by lag from 0, of autocovariances or autocorrelations by lag from 0.
    /// They are NaN from the first lag at which the sequence is not positive definite.
    /// </summary>
    public static double[] Partials(ReadOnlySpan<double> autocovariances)
    {
        double[] partials = Vectors.Filled(autocovariances.Length, double.NaN);
        var predictor = new Predictor(autocovariances);
        partials[0] = autocovariances[0] / autocovariances[0];
        for (int k = 1; k < partials.Length && predictor.Advance(); k++)
        {
            partials[k] = predictor.Coefficients[^1];
        }

        return partials;
    }

    /// <summary>Given the coefficients of order k - 1 followed by the k-th partial autocorrelation, leaves those of order k.</summary>
    public static void RaiseOrder(Span<double> coefficients)
    {
        double partial = coefficients[^1];
        for (int i = 0, j = coefficients.Length - 2; i <= j; i++, j--)
        {
            (coefficients[i], coefficients[j]) = (coefficients[i] - (partial * coefficients[j]), coefficients[j] - (partial * coefficients[i]));
        }
    }

    /// <summary>The one-step predictor from a past that starts empty and grows by one value at each <see cref="Advance"/>.</summary>
    internal sealed class Predictor
    {
        private readonly double[] reversed, coefficients;

        public Predictor(ReadOnlySpan<double> autocovariances)
        {
            reversed = autocovariances.ToArray();
            Array.Reverse(reversed);
            coefficients = new double[autocovariances.Length - 1];
            Variance = autocovariances[0];
        }

        public int Order { get; private set; }

        /// <summary>The weights of the past, newest first.</summary>
        public ReadOnlySpan<double> Coefficients => coefficients.AsSpan(0, Order);

        /// <summary>The variance of the prediction error.</summary>
        public double Variance { get; private set; }

        /// <summary>What <paramref name="weights"/> on the present past leave unexplained of a <paramref name="covariance"/> with the next older value, over the error variance.</summary>
        public double Gain(double covariance, ReadOnlySpan<double> weights) => (covariance - Vectors.Dot(weights, reversed.AsSpan(^(Order + 1)..^1))) / Variance;

        /// <summary>Takes one more value of the past; false, with nothing changed, where the autocovariances stop being positive definite.</summary>
        public bool Advance()
        {
            double partial = Gain(reversed[^(Order + 2)], Coefficients);
            if (!(Math.Abs(partial) < 1))
            {
                return false;
            }

            coefficients[Order++] = partial;
            RaiseOrder(coefficients.AsSpan(0, Order));
            Variance *= (1 - partial) * (1 + partial);
            return true;
        }
    }
}
