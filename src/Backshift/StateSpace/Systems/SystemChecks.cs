using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Copies a user's matrices, refusing a wrong one by its name.</summary>
internal static class SystemChecks
{
    /// <summary>The error in a correlation that rounding may explain.</summary>
    private const double CorrelationTolerance = 1e-9;

    public static double[] Vector(string name, ReadOnlySpan<double> values, int size)
    {
        if (values.Length != size)
        {
            throw new InputException(
                $"The {name} has {Wording.Count(values.Length, "value")}, "
                    + $"but the observation vector has {Wording.Count(size, "state")}."
            );
        }

        foreach (double value in values)
        {
            RequireFinite(name, value);
        }

        return values.ToArray();
    }

    public static double[,] Square(string name, double[,] matrix, int size)
    {
        if (matrix.GetLength(0) != size || matrix.GetLength(1) != size)
        {
            throw new InputException(
                Invariant($"The {name} is {matrix.GetLength(0)} by {matrix.GetLength(1)}; ")
                    + Invariant($"it must be {size} by {size}, ")
                    + $"as the observation vector has {Wording.Count(size, "state")}."
            );
        }

        foreach (double value in matrix)
        {
            RequireFinite(name, value);
        }

        return (double[,])matrix.Clone();
    }

    /// <summary>A positive semidefinite matrix, made exactly symmetric from its lower triangle.</summary>
    public static double[,] Covariance(string name, double[,] matrix, int size)
    {
        double[,] given = Square(name, matrix, size);
        for (int i = 0; i < size; i++)
        {
            if (given[i, i] < 0)
            {
                string variance = Wording.Number(given[i, i]);
                throw NotCovariance(name, Invariant($"it has the negative variance {variance} in row {i + 1}"));
            }
        }

        // Only a positive semidefinite matrix is the product of its own Cholesky factors.
        double[,] rebuilt = Semidefinite.Expand(Semidefinite.Factor(given), size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double tolerance = CorrelationTolerance * Math.Sqrt(given[i, i]) * Math.Sqrt(given[j, j]);
                if (Math.Abs(given[i, j] - given[j, i]) > tolerance)
                {
                    throw NotCovariance(name, Invariant($"it is not symmetric in row {i + 1} and column {j + 1}"));
                }

                if (Math.Abs(given[i, j] - rebuilt[i, j]) > tolerance)
                {
                    throw NotCovariance(name, "it gives some combination of the states a negative variance");
                }
            }
        }

        return Matrices.Create(size, size, (i, j) => given[Math.Max(i, j), Math.Min(i, j)]);
    }

    public static double NoiseVariance(double variance)
    {
        if (!double.IsFinite(variance) || variance < 0)
        {
            throw new InputException(
                $"The noise variance is {Wording.Number(variance)}; it must be finite and not negative."
            );
        }

        return variance;
    }

    /// <summary>One distinct name for each state; by default state1, state2 and so on.</summary>
    public static IReadOnlyList<string> StateNames(IEnumerable<string>? given, int size)
    {
        IReadOnlyList<string> names = [.. given ?? DefaultStateNames(size)];
        if (names.Count != size || names.Distinct().Count() != size || names.Any(string.IsNullOrWhiteSpace))
        {
            throw new InputException(
                $"The states need {Wording.Count(size, "name")}, all different, "
                    + "one for each entry of the observation vector."
            );
        }

        return names;
    }

    public static string[] DefaultStateNames(int size) =>
        [.. Enumerable.Range(1, size).Select(i => "state" + Wording.Integer(i))];

    private static void RequireFinite(string name, double value)
    {
        if (!double.IsFinite(value))
        {
            throw new InputException($"The {name} has an entry that is not a finite number.");
        }
    }

    private static InputException NotCovariance(string name, string reason) =>
        new($"The {name} is not a covariance matrix: {reason}.");
}
