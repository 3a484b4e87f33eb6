using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>Deterministic starting points for the climb of an ARMA likelihood.</summary>
internal static class ArmaStarts
{
    /// <summary>
    /// Starts that match the sample autocorrelations at each factor's own lags: Yule-Walker for AR and the first autocorrelation for MA. They give the
    /// correlation wholly to one kind of factor or share it, at several strengths, since the first autocorrelation says little of an MA root near the circle.
    /// </summary>
    public static double[][] FromMoments(ArmaStructure structure, double[] values)
    {
        ReadOnlySpan<(double Ar, double Ma)> shares = [(1, 1), (1, 0), (0, 1), (0.5, 0.5), (0, 1.6), (0.9, 0.5), (-0.5, 1.6), (1.2, -0.5)];
        double[][] starts = new double[structure.MaDegree == 0 ? 1 : shares.Length][];
        for (int s = 0; s < starts.Length; s++)
        {
            starts[s] = new double[structure.Count];
        }

        double variance = Vectors.Dot(values, values);
        for (int f = 0; f < structure.Factors.Length; f += 2)
        {
            (ArmaFactor ar, ArmaFactor ma) = (structure.Factors[f], structure.Factors[f + 1]);
            var correlations = new double[Math.Max(ar.Order, Math.Min(1, ma.Order))];
            for (int j = 0; j < correlations.Length; j++)
            {
                correlations[j] = Vectors.Dot(values, values.AsSpan(Math.Min(values.Length, (j + 1) * ar.Period))) / variance;
            }

            double[] partials = Partials(correlations);
            double first = correlations.Length == 0 ? 0 : Math.Clamp(correlations[0], -0.48, 0.48), root = 2 * first / (1 + Math.Sqrt(1 - (4 * first * first)));
            for (int s = 0; s < starts.Length; s++)
            {
                for (int j = 0; j < ar.Order; j++)
                {
                    starts[s][ar.Offset + j] = Math.Clamp(partials[j] * (ma.Order == 0 ? 1 : shares[s].Ar), -0.98, 0.98);
                }

                Polynomials.FromPartials(starts[s].AsSpan(ar.Range));
                if (ma.Order > 0)
                {
                    // Alone in its pair, each factor tries its strengths in an order of its own, so that the starts cover their combinations.
                    double share = ar.Order > 0 ? shares[s].Ma : f % 4 == 0 ? (s % 2 == 0 ? 1 : 1.5) : 0.8 + (0.5 * (s / 2));
                    starts[s][ma.Offset] = Math.Clamp(root * share, -0.9, 0.9);
                }
            }
        }

        return starts;
    }

    /// <summary>Points spread evenly over the partial autocorrelations, more of them towards the edges, by Roberts' low-discrepancy sequence.</summary>
    public static double[][] Scattered(ArmaStructure structure, int count)
    {
        double ratio = 2;
        for (int i = 0; i < 12; i++)
        {
            ratio = Math.Pow(1 + ratio, 1.0 / (structure.Count + 1));
        }

        double[][] starts = new double[count][];
        for (int s = 0; s < count; s++)
        {
            double[] start = starts[s] = new double[structure.Count];
            double stride = 1;
            for (int i = 0; i < start.Length; i++)
            {
                stride /= ratio;
                double position = 0.5 + ((s + 1) * stride), uniform = (2 * (position - Math.Floor(position))) - 1;
                start[i] = 0.97 * uniform * (1.5 - (0.5 * uniform * uniform));
            }

            foreach (ArmaFactor factor in structure.Factors)
            {
                Polynomials.FromPartials(start.AsSpan(factor.Range));
                foreach (ref double value in start.AsSpan(factor.Range))
                {
                    value *= -factor.Sign;
                }
            }
        }

        return starts;
    }

    /// <summary>A nested optimum with one more AR and MA root of the given sign in the pair of factors at <paramref name="index"/>.</summary>
    public static double[][] WithRealPair(ArmaStructure structure, int index, ArmaOptimum nested, int sign) => Array.ConvertAll(
        ((double Ar, double Ma)[])[(0.5, 0.99), (0.75, 0.99), (0.9, 0.995), (0.99, 0.93), (0.97, 0.75), (0.9, 0.5), (0.85, 0.7), (0.7, 0.85)],
        pair => Extend(structure, index, nested, [1, -sign * pair.Ar], [1, -sign * pair.Ma]));

    /// <summary>A nested optimum with a notch or a peak in its spectrum, at each of <paramref name="count"/> frequencies in turn.</summary>
    public static double[][] WithComplexPair(ArmaStructure structure, int index, ArmaOptimum nested, int count, double arModulus, double maModulus)
    {
        double[][] starts = new double[count][];
        for (int s = 0; s < count; s++)
        {
            double cosine = double.CosPi((s + 0.5) / count);
            starts[s] = Extend(structure, index, nested, [1, -2 * arModulus * cosine, arModulus * arModulus], [1, -2 * maModulus * cosine, maModulus * maModulus]);
        }

        return starts;
    }

    /// <summary>For each MA factor that is clear of the unit circle, two points: its largest root moved on to the circle, and to just inside it.</summary>
    public static List<double[]> AtBoundary(ArmaStructure structure, double[] coefficients)
    {
        List<double[]> probes = [];
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (!factor.IsAr && ArimaRoots.Of(factor, coefficients) is [{ Magnitude: > 0 and < 0.98 } largest, ..] roots)
            {
                foreach (double modulus in (ReadOnlySpan<double>)[1, 0.98])
                {
                    double[] probe = [.. coefficients];
                    Complex[] moved = Array.ConvertAll(roots, root => root == largest || root == Complex.Conjugate(largest) ? root * (modulus / largest.Magnitude) : root);
                    Polynomials.FromInverseRoots(moved).AsSpan(1).CopyTo(probe.AsSpan(factor.Offset));
                    probes.Add(probe);
                }
            }
        }

        return probes;
    }

    private static double[] Extend(ArmaStructure structure, int index, ArmaOptimum nested, ReadOnlySpan<double> ar, ReadOnlySpan<double> ma)
    {
        double[] start = structure.Embed(nested.Structure, nested.Coefficients);
        for (int f = index; f < index + 2; f++)
        {
            ArmaFactor factor = structure.Factors[f];
            ReadOnlySpan<double> added = factor.IsAr ? ar : ma;
            for (int lag = factor.Order; lag >= 1; lag--)
            {
                for (int j = 1; j < added.Length && j <= lag; j++)
                {
                    start[factor.Offset + lag - 1] += added[j] * (j == lag ? factor.Sign : start[factor.Offset + lag - j - 1]);
                }
            }
        }

        return start;
    }

    /// <summary>The partial autocorrelations, by Durbin's recursion, of the autocorrelations from lag 1.</summary>
    private static double[] Partials(double[] correlations)
    {
        double[] partials = new double[correlations.Length], forward = [.. correlations], backward = [1, .. correlations];
        for (int k = 0; k < partials.Length; k++)
        {
            double partial = partials[k] = backward[0] > 1e-12 ? forward[k] / backward[0] : 0;
            for (int i = k; i < partials.Length; i++)
            {
                (forward[i], backward[i - k]) = (forward[i] - (partial * backward[i - k]), backward[i - k] - (partial * forward[i]));
            }
        }

        return partials;
    }
}
