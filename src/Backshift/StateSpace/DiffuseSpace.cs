using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// P-infinity as A A', one column of A for each direction of the state that no observation has yet pinned down. Each diffuse observation removes
/// exactly one column, so the diffuse phase ends by counting, and not by comparing a variance with a tolerance that depends on units.
/// </summary>
internal sealed class DiffuseSpace(double[][] start, int size)
{
    /// <summary>A sum this much smaller than its terms is rounding error, and is taken as zero.</summary>
    private const double Cancelled = 1e-10;

    private readonly double[][] columns = Array.ConvertAll(start, column => (double[])[.. column]);
    private readonly double[] loadings = new double[start.Length];
    private double[] spare = new double[size];

    public int Rank { get; private set; } = start.Length;

    public double[][] Copy() => Array.ConvertAll(columns[..Rank], column => (double[])[.. column]);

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

    /// <summary>Rotates the columns until only one is seen by the observation, and drops that one.</summary>
    public void Observe(ReadOnlySpan<double> observation)
    {
        int seen = 0;
        for (int k = 0; k < Rank; k++)
        {
            loadings[k] = Loading(observation, k);
            seen = Math.Abs(loadings[k]) > Math.Abs(loadings[seen]) ? k : seen;
        }

        for (int k = 0; k < Rank; k++)
        {
            if (k != seen && loadings[k] != 0)
            {
                double length = double.Hypot(loadings[seen], loadings[k]), cosine = loadings[seen] / length, sine = loadings[k] / length;
                double[] into = columns[seen], from = columns[k];
                for (int i = 0; i < size; i++)
                {
                    (into[i], from[i]) = (Sum(cosine * into[i], sine * from[i]), Sum(cosine * from[i], -sine * into[i]));
                }

                loadings[seen] = length;
            }
        }

        Drop(seen);
    }

    /// <summary>A becomes T A. A direction that T forgets is dropped.</summary>
    public void Advance(SparseMatrix transition)
    {
        for (int k = Rank - 1; k >= 0; k--)
        {
            double[] column = columns[k];
            for (int i = 0; i < size; i++)
            {
                double sum = 0, magnitude = 0;
                foreach (SparseMatrix.Entry entry in transition.Row(i))
                {
                    double term = entry.Value * column[entry.Column];
                    sum += term;
                    magnitude += Math.Abs(term);
                }

                spare[i] = Flush(sum, magnitude);
            }

            (columns[k], spare) = (spare, column);
            if (Vectors.Largest(columns[k]) == 0)
            {
                Drop(k);
            }
        }
    }

    private static double Flush(double sum, double magnitude) => Math.Abs(sum) > Cancelled * magnitude ? sum : 0;

    private static double Sum(double a, double b) => Flush(a + b, Math.Abs(a) + Math.Abs(b));

    private double Loading(ReadOnlySpan<double> weights, int k)
    {
        double sum = 0, magnitude = 0;
        double[] column = columns[k];
        for (int i = 0; i < column.Length; i++)
        {
            sum += weights[i] * column[i];
            magnitude += Math.Abs(weights[i] * column[i]);
        }

        return Flush(sum, magnitude);
    }

    private void Drop(int k)
    {
        Rank--;
        (columns[k], columns[Rank]) = (columns[Rank], columns[k]);
    }
}
