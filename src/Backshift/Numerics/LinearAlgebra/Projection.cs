namespace Backshift.Numerics;

/// <summary>
/// Projections on the orthonormal columns Q of <see cref="LeastSquares.Basis"/>. An empty column there, which stands
/// for a collinear regressor, counts as zero.
/// </summary>
internal static class Projection
{
    /// <summary>X'y for any columns X. For an orthonormal basis, these are the coordinates of y's projection.</summary>
    public static double[] InnerProducts(double[][] columns, double[] vector) =>
        Array.ConvertAll(columns, column => Vectors.Dot(column, vector));

    /// <summary>Q Q'y, the part of y that lies in the span of the basis.</summary>
    public static double[] Onto(double[][] basis, double[] vector)
    {
        var projection = new double[vector.Length];
        LinearCombination.Add(projection, basis, InnerProducts(basis, vector));
        return projection;
    }
}
