using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// P-infinity as A A', with one column of A for each direction of the state that no observation has yet identified.
/// Each diffuse observation removes exactly one column, so the diffuse phase ends by counting, and not by comparing a
/// variance with a tolerance that depends on units.
/// </summary>
internal sealed class DiffuseSpace(double[][] start, int size)
{
    /// <summary>A sum this much smaller than its terms is rounding error, and is taken as zero.</summary>
    private const double CancellationShare = 1e-10;

    /// <summary>The columns of A, of which the first <see cref="Rank"/> are in use.</summary>
    private readonly double[][] columns = Array.ConvertAll(start, Copy);
    private readonly double[] loadings = new double[start.Length];
    private double[] spareColumn = new double[size];

    public int Rank { get; private set; } = start.Length;

    /// <summary>A copy of the columns of A.</summary>
    public double[][] Copy() => Array.ConvertAll(columns[..Rank], Copy);

    /// <summary>c' P-infinity c.</summary>
    public double Variance(ReadOnlySpan<double> weights)
    {
        double variance = 0;
        for (int k = 0; k < Rank; k++)
        {
            double loading = Loading(weights, k);
            variance += loading * loading;
        }

        return variance;
    }

    /// <summary>A diagonal entry of P-infinity.</summary>
    public double StateVariance(int state)
    {
        double variance = 0;
        for (int k = 0; k < Rank; k++)
        {
            variance += columns[k][state] * columns[k][state];
        }

        return variance;
    }

    /// <summary>P-infinity c.</summary>
    public void Multiply(ReadOnlySpan<double> weights, Span<double> product)
    {
        product.Clear();
        for (int k = 0; k < Rank; k++)
        {
            Vectors.AddScaled(product, columns[k], Loading(weights, k));
        }
    }

    /// <summary>Rotates the columns until the observation loads on only one, and drops that one.</summary>
    public void Observe(ReadOnlySpan<double> observation)
    {
        int pivot = 0;
        for (int k = 0; k < Rank; k++)
        {
            loadings[k] = Loading(observation, k);
            if (Math.Abs(loadings[k]) > Math.Abs(loadings[pivot]))
            {
                pivot = k;
            }
        }

        for (int k = 0; k < Rank; k++)
        {
            if (k != pivot && loadings[k] != 0)
            {
                Rotate(pivot, k);
            }
        }

        Drop(pivot);
    }

    /// <summary>A becomes T A. A direction that T maps to zero is dropped.</summary>
    public void Advance(SparseMatrix transition)
    {
        for (int k = Rank - 1; k >= 0; k--)
        {
            double[] column = columns[k];
            for (int i = 0; i < size; i++)
            {
                double sum = 0;
                double magnitude = 0;
                foreach (SparseMatrix.Entry entry in transition.Row(i))
                {
                    double term = entry.Value * column[entry.Column];
                    sum += term;
                    magnitude += Math.Abs(term);
                }

                spareColumn[i] = ZeroIfCancelled(sum, magnitude);
            }

            columns[k] = spareColumn;
            spareColumn = column;
            if (Vectors.Largest(columns[k]) == 0)
            {
                Drop(k);
            }
        }
    }

    private static double[] Copy(double[] column) => [.. column];

    private static double ZeroIfCancelled(double sum, double magnitude) =>
        Math.Abs(sum) > CancellationShare * magnitude ? sum : 0;

    private static double Sum(double a, double b) => ZeroIfCancelled(a + b, Math.Abs(a) + Math.Abs(b));

    /// <summary>The product of the weights with column k of A.</summary>
    private double Loading(ReadOnlySpan<double> weights, int k)
    {
        double sum = 0;
        double magnitude = 0;
        double[] column = columns[k];
        for (int i = 0; i < column.Length; i++)
        {
            double term = weights[i] * column[i];
            sum += term;
            magnitude += Math.Abs(term);
        }

        return ZeroIfCancelled(sum, magnitude);
    }

    /// <summary>The Givens rotation that moves the whole of another column's loading to the pivot.</summary>
    private void Rotate(int pivot, int other)
    {
        double length = double.Hypot(loadings[pivot], loadings[other]);
        double cosine = loadings[pivot] / length;
        double sine = loadings[other] / length;
        double[] pivotColumn = columns[pivot];
        double[] otherColumn = columns[other];
        for (int i = 0; i < size; i++)
        {
            double x = pivotColumn[i];
            double y = otherColumn[i];
            pivotColumn[i] = Sum(cosine * x, sine * y);
            otherColumn[i] = Sum(cosine * y, -sine * x);
        }

        loadings[pivot] = length;
    }

    private void Drop(int k)
    {
        Rank--;
        (columns[k], columns[Rank]) = (columns[Rank], columns[k]);
    }
}
