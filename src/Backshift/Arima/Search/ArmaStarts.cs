using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>Deterministic starting values for maximising an ARMA likelihood.</summary>
internal static class ArmaStarts
{
    /// <summary>
    /// An MA(1) cannot have an autocorrelation past one half, so a larger one is cut to just under it.
    /// </summary>
    private const double LargestMaCorrelation = 0.48;

    // Starts keep this far inside the stationary and invertible regions.
    private const double LargestArPartial = 0.98;
    private const double LargestMaCoefficient = 0.9;
    private const double LargestScatteredPartial = 0.97;

    /// <summary>The modulus of an inverse MA root that is just inside the unit circle.</summary>
    private const double JustInside = 0.98;

    /// <summary>
    /// How much of its moment estimate the AR and the MA factor of a mixed pair each get, start by start.
    /// </summary>
    private static readonly ArAndMa[] Shares =
    [
        new(1, 1),
        new(1, 0),
        new(0, 1),
        new(0.5, 0.5),
        new(0, 1.6),
        new(0.9, 0.5),
        new(-0.5, 1.6),
        new(1.2, -0.5),
    ];

    /// <summary>The moduli of the inverse roots in a real pair that almost cancels, start by start.</summary>
    private static readonly ArAndMa[] RealModuli =
    [
        new(0.5, 0.99),
        new(0.75, 0.99),
        new(0.9, 0.995),
        new(0.99, 0.93),
        new(0.97, 0.75),
        new(0.9, 0.5),
        new(0.85, 0.7),
        new(0.7, 0.85),
    ];

    /// <summary>
    /// Starts that match the sample autocorrelations at each factor's own lags: Yule-Walker for AR, and the first
    /// autocorrelation for MA. They give the correlation wholly to one kind of factor or share it, at several
    /// strengths, since the first autocorrelation says little of an MA root near the circle.
    /// </summary>
    public static double[][] FromMoments(ArmaStructure structure, double[] values)
    {
        double[][] starts = new double[structure.MaDegree == 0 ? 1 : Shares.Length][];
        for (int s = 0; s < starts.Length; s++)
        {
            starts[s] = new double[structure.Count];
        }

        double sumOfSquares = Vectors.Dot(values, values);
        for (int pair = 0; pair < structure.Periods.Length; pair++)
        {
            ArmaFactor ar = structure.ArFactor(pair);
            ArmaFactor ma = structure.MaFactor(pair);
            int lags = Math.Max(ar.Order, Math.Min(1, ma.Order));
            double[] correlations = Autocorrelations(values, sumOfSquares, lags, ar.Period);
            double[] partials = Levinson.Partials(correlations);
            for (int s = 0; s < starts.Length; s++)
            {
                SetAr(starts[s], ar, partials, share: ma.Order == 0 ? 1 : Shares[s].Ar);
                if (ma.Order > 0)
                {
                    double share = ar.Order > 0 ? Shares[s].Ma : LoneMaShare(pair, s);
                    double coefficient = MaCoefficient(correlations[1]) * share;
                    starts[s][ma.Offset] = Math.Clamp(coefficient, -LargestMaCoefficient, LargestMaCoefficient);
                }
            }
        }

        return starts;
    }

    /// <summary>
    /// Points spread evenly over the partial autocorrelations, more of them near -1 and 1, by Roberts'
    /// low-discrepancy sequence: coordinate i of point s is the fractional part of 1/2 + s / ratio^i.
    /// </summary>
    public static double[][] Scattered(ArmaStructure structure, int count)
    {
        double ratio = GeneralizedGoldenRatio(structure.Count);
        double[][] starts = new double[count][];
        for (int s = 0; s < count; s++)
        {
            var start = new double[structure.Count];
            double stride = 1;
            for (int i = 0; i < start.Length; i++)
            {
                stride /= ratio;
                double position = 0.5 + ((s + 1) * stride);
                double uniform = (2 * (position - Math.Floor(position))) - 1;

                // This cubic maps (-1, 1) on to itself, and has zero slope at both ends, so points crowd there.
                start[i] = LargestScatteredPartial * uniform * (1.5 - (0.5 * uniform * uniform));
            }

            PartialsToCoefficients(structure, start);
            starts[s] = start;
        }

        return starts;
    }

    /// <summary>
    /// A nested optimum with one more AR and one more MA root, of the given sign, in a pair of factors.
    /// </summary>
    public static double[][] WithRealPair(ArmaStructure structure, int pair, ArmaOptimum nested, int sign)
    {
        double[][] starts = new double[RealModuli.Length][];
        for (int s = 0; s < starts.Length; s++)
        {
            ArAndMa modulus = RealModuli[s];
            starts[s] = Extend(structure, pair, nested, ar: [1, -sign * modulus.Ar], ma: [1, -sign * modulus.Ma]);
        }

        return starts;
    }

    /// <summary>
    /// A nested optimum with a notch in its spectrum, at each of so many frequencies in turn, and as narrow as that
    /// scan can resolve. The MA roots are the nearer to the unit circle.
    /// </summary>
    public static double[][] WithNotch(ArmaStructure structure, int pair, ArmaOptimum nested, int frequencies)
    {
        var modulus = new ArAndMa(Ar: 1 - (6.0 / frequencies), Ma: 1 - (0.2 / frequencies));
        return WithComplexPair(structure, pair, nested, frequencies, modulus);
    }

    /// <summary>The same with a peak in the spectrum, for which the AR roots are the nearer.</summary>
    public static double[][] WithSpectralPeak(ArmaStructure structure, int pair, ArmaOptimum nested, int frequencies)
    {
        var modulus = new ArAndMa(Ar: 1 - (0.4 / frequencies), Ma: 1 - (2.8 / frequencies));
        return WithComplexPair(structure, pair, nested, frequencies, modulus);
    }

    /// <summary>
    /// For each MA factor that is clear of the unit circle, two points in turn: its largest inverse root moved on to
    /// the circle, and moved to just inside it.
    /// </summary>
    public static List<double[]> AtBoundary(ArmaStructure structure, double[] coefficients)
    {
        List<double[]> probes = [];
        for (int pair = 0; pair < structure.Periods.Length; pair++)
        {
            ArmaFactor factor = structure.MaFactor(pair);
            Complex[] roots = ArimaRoots.Of(factor, coefficients);
            if (roots.Length > 0 && roots[0].Magnitude is > 0 and < JustInside)
            {
                probes.Add(WithLargestRootAt(modulus: 1, factor, roots, coefficients));
                probes.Add(WithLargestRootAt(JustInside, factor, roots, coefficients));
            }
        }

        return probes;
    }

    /// <summary>The autocorrelations about zero, at lag 0 and the first so many multiples of a period.</summary>
    private static double[] Autocorrelations(double[] values, double sumOfSquares, int count, int period)
    {
        var correlations = new double[count + 1];
        correlations[0] = 1;
        for (int j = 1; j <= count; j++)
        {
            int lag = Math.Min(values.Length, j * period);
            correlations[j] = Vectors.Dot(values, values.AsSpan(lag)) / sumOfSquares;
        }

        return correlations;
    }

    /// <summary>
    /// Sets a factor from partial autocorrelations by lag from 0, of which an undefined one counts as zero.
    /// </summary>
    private static void SetAr(double[] start, ArmaFactor factor, double[] partials, double share)
    {
        for (int j = 0; j < factor.Order; j++)
        {
            double partial = double.IsNaN(partials[j + 1]) ? 0 : partials[j + 1];
            start[factor.Offset + j] = Math.Clamp(partial * share, -LargestArPartial, LargestArPartial);
        }

        Polynomials.FromPartials(start.AsSpan(factor.Range));
    }

    /// <summary>The invertible solution of rho = theta / (1 + theta^2).</summary>
    private static double MaCoefficient(double autocorrelation)
    {
        double rho = Math.Clamp(autocorrelation, -LargestMaCorrelation, LargestMaCorrelation);
        return 2 * rho / (1 + Math.Sqrt(1 - (4 * rho * rho)));
    }

    /// <summary>
    /// The strength of an MA factor that is alone in its pair. Neighbouring pairs try their strengths in different
    /// orders, so that the starts cover their combinations.
    /// </summary>
    private static double LoneMaShare(int pair, int start)
    {
        if (pair % 2 == 0)
        {
            return start % 2 == 0 ? 1 : 1.5;
        }

        return 0.8 + (0.5 * (start / 2));
    }

    /// <summary>The positive root of x^(d + 1) = x + 1, by fixed-point iteration.</summary>
    private static double GeneralizedGoldenRatio(int dimensions)
    {
        const int Iterations = 12;
        double ratio = 2;
        for (int i = 0; i < Iterations; i++)
        {
            ratio = Math.Pow(1 + ratio, 1.0 / (dimensions + 1));
        }

        return ratio;
    }

    private static void PartialsToCoefficients(ArmaStructure structure, double[] values)
    {
        foreach (ArmaFactor factor in structure.Factors)
        {
            Polynomials.FromPartials(values.AsSpan(factor.Range));
            foreach (ref double value in values.AsSpan(factor.Range))
            {
                value *= -factor.Sign;
            }
        }
    }

    private static double[][] WithComplexPair(
        ArmaStructure structure,
        int pair,
        ArmaOptimum nested,
        int frequencies,
        ArAndMa modulus
    )
    {
        double[][] starts = new double[frequencies][];
        for (int s = 0; s < frequencies; s++)
        {
            double cosine = double.CosPi((s + 0.5) / frequencies);
            ReadOnlySpan<double> ar = [1, -2 * modulus.Ar * cosine, modulus.Ar * modulus.Ar];
            ReadOnlySpan<double> ma = [1, -2 * modulus.Ma * cosine, modulus.Ma * modulus.Ma];
            starts[s] = Extend(structure, pair, nested, ar, ma);
        }

        return starts;
    }

    /// <summary>A nested optimum with one pair of its factors multiplied by two further polynomials.</summary>
    private static double[] Extend(
        ArmaStructure structure,
        int pair,
        ArmaOptimum nested,
        ReadOnlySpan<double> ar,
        ReadOnlySpan<double> ma
    )
    {
        double[] start = structure.Embed(nested.Structure, nested.Coefficients);
        MultiplyInPlace(start, structure.ArFactor(pair), ar);
        MultiplyInPlace(start, structure.MaFactor(pair), ma);
        return start;
    }

    /// <summary>Multiplies a factor, whose last coefficients are zero to make room, by a polynomial.</summary>
    private static void MultiplyInPlace(double[] start, ArmaFactor factor, ReadOnlySpan<double> polynomial)
    {
        Span<double> coefficients = start.AsSpan(factor.Offset, factor.Order);
        for (int lag = factor.Order; lag >= 1; lag--)
        {
            for (int j = 1; j < polynomial.Length && j <= lag; j++)
            {
                // On the scale of its coefficients, a factor's constant is its sign.
                double earlier = j == lag ? factor.Sign : coefficients[lag - j - 1];
                coefficients[lag - 1] += polynomial[j] * earlier;
            }
        }
    }

    private static double[] WithLargestRootAt(double modulus, ArmaFactor factor, Complex[] roots, double[] coefficients)
    {
        Complex largest = roots[0];
        Complex[] moved = [.. roots];
        for (int i = 0; i < moved.Length; i++)
        {
            if (moved[i] == largest || moved[i] == Complex.Conjugate(largest))
            {
                moved[i] *= modulus / largest.Magnitude;
            }
        }

        double[] probe = [.. coefficients];
        ArimaRoots.SetMaRoots(factor, moved, probe);
        return probe;
    }

    /// <summary>A number for the AR factor of a pair, and one for the MA factor.</summary>
    private readonly record struct ArAndMa(double Ar, double Ma);
}
