using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Copies a user's matrices, refusing a wrong one by its name.</summary>
internal static class SystemChecks
{
    public static double[] Vector(string name, ReadOnlySpan<double> values, int size)
    {
        double[] copy = values.Length == size
            ? values.ToArray()
            : throw new InputException($"The {name} has {Wording.Count(values.Length, "value")}, but the observation vector has {Wording.Count(size, "state")}.");
        return Array.TrueForAll(copy, double.IsFinite) ? copy : throw NotFinite(name);
    }

    public static double[,] Square(string name, double[,] matrix, int size) => matrix.GetLength(0) == size && matrix.GetLength(1) == size
        ? Matrices.Create(size, size, (i, j) => double.IsFinite(matrix[i, j]) ? matrix[i, j] : throw NotFinite(name))
        : throw new InputException(Invariant($"The {name} is {matrix.GetLength(0)} by {matrix.GetLength(1)}; it must be {size} by {size}, as the observation vector has {Wording.Count(size, "state")}."));

    public static double[,] Covariance(string name, double[,] matrix, int size)
    {
        double[,] given = Square(name, matrix, size), rebuilt = Semidefinite.Expand(Semidefinite.Factor(given), size);
        for (int i = 0; i < size; i++)
        {
            if (given[i, i] < 0)
            {
                throw new InputException(Invariant($"The {name} is not a covariance matrix: it has the negative variance {Wording.Number(given[i, i])} in row {i + 1}."));
            }
        }

        return Matrices.Create(size, size, (i, j) =>
        {
            double tolerance = 1e-9 * Math.Sqrt(given[i, i]) * Math.Sqrt(given[j, j]);
            return Math.Abs(given[i, j] - given[j, i]) > tolerance
                ? throw new InputException(Invariant($"The {name} is not a covariance matrix: it is not symmetric in row {i + 1} and column {j + 1}."))
                : Math.Abs(given[i, j] - rebuilt[i, j]) > tolerance
                ? throw new InputException($"The {name} is not a covariance matrix: it gives some combination of the states a negative variance.")
                : given[Math.Max(i, j), Math.Min(i, j)];
        });
    }

    private static InputException NotFinite(string name) => new($"The {name} has an entry that is not a finite number.");
}
