namespace Backshift.Numerics;

/// <summary>
/// Least squares by modified Gram-Schmidt on the columns and the response together, which is backward stable (Björck
/// 1967). A column that the earlier ones explain is left out and listed. The test is relative to its own length, so
/// units do not matter.
/// </summary>
internal sealed class LeastSquares
{
    private LeastSquares(GramSchmidt factors, CancellationToken cancellation)
    {
        int k = factors.SquaredLengths.Length;
        Coefficients = new double[k];
        InverseFactor = new double[k, k];
        Basis = new double[k][];
        var weights = new DoubleDouble[k + 1];
        for (int j = 0; j < k; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (factors.IsCollinear(j))
            {
                Collinear.Add(j);
                Basis[j] = [];
                continue;
            }

            double reciprocalLength = 1 / Math.Sqrt(factors.SquaredLengths[j]);
            factors.InverseColumn(j, weights);
            for (int i = 0; i <= j; i++)
            {
                InverseFactor[i, j] = weights[i].High * (reciprocalLength / factors.Units[i]);
            }

            Basis[j] = ScaleInPlace(factors.Orthogonal[j], reciprocalLength);
        }

        // The last column of the inverse holds the weights that make the residuals, which are minus the coefficients.
        // Subtracting from zero, unlike negating, leaves no negative zero.
        double responseUnit = factors.Units[k];
        factors.InverseColumn(k, weights);
        for (int i = 0; i < k; i++)
        {
            Coefficients[i] = 0 - (weights[i].High * (responseUnit / factors.Units[i]));
        }

        Residuals = ScaleInPlace(factors.Orthogonal[k], responseUnit);
        SumOfSquares = Vectors.Dot(Residuals, Residuals);
    }

    /// <summary>One for each column; zero for a collinear one.</summary>
    public double[] Coefficients { get; }

    public double[] Residuals { get; }

    public double SumOfSquares { get; }

    /// <summary>The columns left out, in order.</summary>
    public List<int> Collinear { get; } = [];

    public int Rank => Coefficients.Length - Collinear.Count;

    /// <summary>The orthonormal columns Q of X = Q R; an empty array for a collinear one.</summary>
    public double[][] Basis { get; }

    /// <summary>The inverse of R, with zeros for collinear columns, so that Q = X R^-1.</summary>
    public double[,] InverseFactor { get; }

    /// <summary>(X'X)^-1, with zeros for collinear columns.</summary>
    public double[,] InverseCrossProducts => Matrices.Multiply(InverseFactor, Matrices.Transpose(InverseFactor));

    /// <summary>
    /// Regresses <paramref name="response"/> on <paramref name="columns"/>. Neither is changed, and neither may have a
    /// missing value.
    /// </summary>
    public static LeastSquares Fit(
        IReadOnlyList<double[]> columns,
        ReadOnlySpan<double> response,
        CancellationToken cancellation = default
    ) => new(new GramSchmidt(columns, response, cancellation), cancellation);

    /// <summary>The refusal of a collinear term. The context, if any, begins with a space.</summary>
    public static InputException CollinearTerm(string name, string context) =>
        new(
            $"The term {Wording.Quote(name)} is collinear{context}: "
                + "it is zero, or a combination of the terms before it. Leave it out."
        );

    /// <summary>The diagonal of the hat matrix.</summary>
    public double[] Leverages()
    {
        var leverages = new double[Residuals.Length];
        foreach (double[] column in Basis)
        {
            for (int t = 0; t < column.Length; t++)
            {
                leverages[t] += column[t] * column[t];
            }
        }

        return leverages;
    }

    /// <summary>Refuses the first collinear column by name.</summary>
    public LeastSquares RequireFullRank(IReadOnlyList<string> names, string context = "")
    {
        if (Collinear.Count > 0)
        {
            throw CollinearTerm(names[Collinear[0]], context);
        }

        return this;
    }

    private static double[] ScaleInPlace(double[] values, double factor)
    {
        foreach (ref double value in values.AsSpan())
        {
            value *= factor;
        }

        return values;
    }
}
