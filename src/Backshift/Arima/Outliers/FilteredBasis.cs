using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>A column that is zero but for some values from one row on.</summary>
internal readonly record struct ShortColumn(int First, double[] Values);

/// <summary>
/// An orthonormal basis of columns z / MA(L), which grows a column at a time. Gram-Schmidt would cost the length times
/// the size of the basis for each. But most z are short, so the work is done before the division: a direction b meets
/// the column in h'z, where h is b filtered backwards, and the projection is taken off z as a sum of earlier z.
/// </summary>
/// <param name="ma">The polynomial, from its constant 1 up.</param>
/// <param name="length">The number of rows.</param>
internal sealed class FilteredBasis(double[] ma, int length)
{
    /// <summary>A column that keeps less than this share of its squared length is one of those already in.</summary>
    private const double CollinearShare = 1e-16;

    /// <summary>One that keeps less than this share has lost digits, and is made orthogonal a second time.</summary>
    private const double CancelledShare = 1e-3;

    private readonly List<ShortColumn> columns = [];

    /// <summary>Each direction as a combination of the columns up to its own.</summary>
    private readonly List<double[]> combinations = [];

    public List<double[]> Directions { get; } = [];

    /// <summary>Each direction divided by MA(L) backwards in time, which is the transpose of the filter.</summary>
    public List<double[]> Backward { get; } = [];

    /// <summary>Adds a column, and gives its weight on each direction, its own last; null if it is collinear.</summary>
    public double[]? Add(ShortColumn column)
    {
        int count = columns.Count;
        var weights = new double[count + 1];
        for (int j = 0; j < count; j++)
        {
            weights[j] = Vectors.Dot(Backward[j].AsSpan(column.First), column.Values);
        }

        double[] combination = CombinationLess(weights);
        var rest = new double[length];
        Vectors.AddScaled(rest.AsSpan(column.First), column.Values, 1);
        for (int j = 0; j < count; j++)
        {
            Vectors.AddScaled(rest.AsSpan(columns[j].First), columns[j].Values, combination[j]);
        }

        LagFilter.Solve(ma, rest);
        double after = Vectors.Dot(rest, rest);
        double before = after + Vectors.Dot(weights, weights);
        if (after < CancelledShare * before)
        {
            Reorthogonalize(rest, weights);
            combination = CombinationLess(weights);
            after = Vectors.Dot(rest, rest);
        }

        if (!(after > CollinearShare * before))
        {
            return null;
        }

        weights[^1] = Math.Sqrt(after);
        Vectors.Multiply(rest, 1 / weights[^1]);
        Vectors.Multiply(combination, 1 / weights[^1]);
        columns.Add(column);
        combinations.Add(combination);
        Directions.Add(rest);
        Backward.Add(LagFilter.SolveBackward(ma, rest));
        return weights;
    }

    /// <summary>A new column less the directions at its weights, as a combination of the columns.</summary>
    private double[] CombinationLess(double[] weights)
    {
        var combination = new double[weights.Length];
        combination[^1] = 1;
        for (int j = 0; j < combinations.Count; j++)
        {
            Vectors.AddScaled(combination, combinations[j], -weights[j]);
        }

        return combination;
    }

    /// <summary>One step of modified Gram-Schmidt, in place.</summary>
    private void Reorthogonalize(double[] rest, double[] weights)
    {
        for (int j = 0; j < Directions.Count; j++)
        {
            double left = Vectors.Dot(Directions[j], rest);
            Vectors.AddScaled(rest, Directions[j], -left);
            weights[j] += left;
        }
    }
}
