using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// The matrix N of the smoother's backward pass, which is the variance of the weighted sum r of later innovations. In
/// the diffuse phase it has the three terms N0, N1 and N2; after it, only N0.
/// </summary>
internal sealed class SmootherInformation
{
    private const int DiffuseTerms = 3;

    private readonly int size;
    private readonly double[] observation;
    private readonly SparseMatrix transposedTransition;

    /// <summary>N0, N1 and N2, each row after row.</summary>
    private readonly double[][] terms;
    private readonly double[] row;
    private double[] spareTerm;

    /// <summary>Starts after the last period, where N is zero.</summary>
    public SmootherInformation(double[] observation, SparseMatrix transposedTransition)
    {
        size = observation.Length;
        this.observation = observation;
        this.transposedTransition = transposedTransition;
        terms = [new double[size * size], new double[size * size], new double[size * size]];
        row = new double[size];
        spareTerm = new double[size * size];
    }

    /// <summary>
    /// N becomes Z'Z / F + L' N L with L = T (I - k Z), term by term. Each term is T' N T - Z'w' - w Z + s Z'Z for some
    /// vector w and number s.
    /// </summary>
    public void StepBack(SmootherPeriod period)
    {
        int count = period.IsDiffusePhase ? DiffuseTerms : 1;
        var timesWeights0 = new double[count][];
        var timesWeights1 = new double[count][];
        for (int term = 0; term < count; term++)
        {
            Transform(term);
            timesWeights0[term] = Multiply(term, period.Weights0);
            timesWeights1[term] = Multiply(term, period.Weights1);
        }

        ReadOnlySpan<double> precisions = [period.Precision0, period.Precision1, period.Precision2];
        for (int term = 0; term < count; term++)
        {
            // A term collects the products of k and N whose own orders add up to its order.
            double[] w = timesWeights0[term];
            double[] fromTermBefore = term > 0 ? timesWeights1[term - 1] : [];
            double s = precisions[term] + Vectors.Dot(period.Weights0, w);
            s += 2 * Vectors.Dot(period.Weights0, fromTermBefore);
            if (term == 2)
            {
                s += Vectors.Dot(period.Weights1, timesWeights1[0]);
            }

            // With half of s Z folded into w, the update is symmetric.
            Vectors.AddScaled(w, fromTermBefore, 1);
            Vectors.AddScaled(w, observation, -s / 2);
            SubtractOuterProducts(terms[term], w);
        }
    }

    /// <summary>The product of N0, N1 or N2 with a vector.</summary>
    public double[] Multiply(int term, ReadOnlySpan<double> x)
    {
        double[] matrix = terms[term];
        var product = new double[size];
        for (int i = 0; i < size; i++)
        {
            product[i] = Vectors.Dot(matrix.AsSpan(i * size, size), x);
        }

        return product;
    }

    /// <summary>A term N becomes T' N T.</summary>
    private void Transform(int term)
    {
        for (int i = 0; i < size; i++)
        {
            transposedTransition.MultiplyRow(i, terms[term], extra: observation, factor: 0, row);
            transposedTransition.Multiply(row, spareTerm.AsSpan(i * size, size));
        }

        (terms[term], spareTerm) = (spareTerm, terms[term]);
    }

    /// <summary>Subtracts w Z + Z'w'.</summary>
    private void SubtractOuterProducts(double[] matrix, double[] w)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> matrixRow = matrix.AsSpan(i * size, size);
            Vectors.AddScaled(matrixRow, observation, -w[i]);
            Vectors.AddScaled(matrixRow, w, -observation[i]);

            // The recursion would not damp an asymmetry left by rounding.
            for (int j = 0; j < i; j++)
            {
                matrix[(j * size) + i] = matrixRow[j];
            }
        }
    }
}
