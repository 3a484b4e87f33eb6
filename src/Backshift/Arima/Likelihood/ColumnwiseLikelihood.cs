using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The concentrated likelihood at one point at a time, for a small model with many regressors. Their cross-products
/// are then most of the work, and lanes would all compute the same ones. So each column is filtered alone, and the
/// vectors run along time.
/// </summary>
/// <param name="largest">The structure in which every one to be evaluated is nested.</param>
/// <param name="columns">The regressors, then the response, with no value missing.</param>
internal sealed class ColumnwiseLikelihood(ArmaStructure largest, double[][] columns)
    : ConcentratedLikelihood(largest, width: 1, columns.Length)
{
    /// <summary>Each column repeats the gain's recursion, which pays from this many columns a state.</summary>
    public const int ColumnsPerState = 8;

    public override void Evaluate(ArmaStructure structure, int lanes)
    {
        var whitened = new double[columns.Length][];
        double[]? weights = null;
        for (int j = 0; j < columns.Length; j++)
        {
            var filter = LaneLikelihood.Create(structure, [columns[j]], dummyCount: 0, extended: false);
            filter.Cancellation = Cancellation;
            FilterTrace trace = filter.Trace(structure, Points.AsSpan(0, structure.Count));
            if (weights is null)
            {
                weights = Array.ConvertAll(trace.Variances, variance => 1 / Math.Sqrt(variance));
                (Results[DeterminantFactorSlot], Results[LogDeterminantSlot]) = filter.Determinant(0);
                Results[ConditioningSlot] = filter.Conditioning(0);
            }

            whitened[j] = trace.Innovations;
            Vectors.Multiply(whitened[j], weights);
        }

        double[][] products = GramMatrix.Triangle(columns.Length);
        GramMatrix.Add(products, whitened, first: 0, end: Observations);
        Factorize(products);
    }

    /// <summary>Stores the factors L D L' of a triangle, which is spoilt.</summary>
    private void Factorize(double[][] products)
    {
        for (int j = 0; j < products.Length; j++)
        {
            double pivot = products[j][j];
            Results[FactorSlot(j, j)] = pivot;
            for (int i = j + 1; i < products.Length; i++)
            {
                double multiplier = products[i][j] / pivot;
                Results[FactorSlot(i, j)] = multiplier;
                for (int k = j + 1; k <= i; k++)
                {
                    products[i][k] -= multiplier * products[k][j];
                }
            }
        }
    }
}
