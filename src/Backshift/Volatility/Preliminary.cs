using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>What least squares says of a sample before any likelihood is computed: the start of the mean's parameters, and the size of the shocks.</summary>
internal sealed class Preliminary
{
    public Preliminary(Specification model, GarchSample sample, CancellationToken cancellation = default)
    {
        (int count, SampleMean, SampleVariance, Autocorrelation) = Moments(sample.Response);
        Holes = sample.Response.Length - count;
        Observations = count - Vectors.Observed(sample.Response.AsSpan(0, Math.Min(model.Ar, sample.Response.Length)));
        MeanStart = new double[model.Omega];
        Residuals = Complete(sample, sample.Response);
        VarianceTermMeans = Array.ConvertAll(sample.VarianceColumns, column => Vectors.Mean(Complete(sample, column)));
        if (model.MeanTerms.Length + model.Ar == 0)
        {
            // The response stands in for the residuals, so that the commonest model copies nothing.
            Center = model.Constant ? MeanStart[0] = SampleMean : 0;
            Variance = SampleVariance + ((SampleMean - Center) * (SampleMean - Center));
        }
        else if (count > model.Omega + model.Ar)
        {
            Residuals = Regress(model, sample, cancellation);
            Variance = Vectors.Dot(Residuals, Residuals) / Residuals.Length;
        }
    }

    /// <summary>The number of terms of the likelihood.</summary>
    public int Observations { get; }

    public int Holes { get; }

    public double SampleMean { get; }

    public double SampleVariance { get; }

    /// <summary>The response's autocorrelation at lag 1.</summary>
    public double Autocorrelation { get; }

    public double[] MeanStart { get; }

    /// <summary>The mean of each regressor of the variance.</summary>
    public double[] VarianceTermMeans { get; }

    /// <summary>The residuals plus <see cref="Center"/>, with the holes closed up.</summary>
    public double[] Residuals { get; }

    public double Center { get; }

    /// <summary>The mean squared residual.</summary>
    public double Variance { get; }

    /// <summary>A column's values in the rows that have a response.</summary>
    public double[] Complete(GarchSample sample, double[] column) => Holes == 0 ? column : [.. column.Where((_, t) => !double.IsNaN(sample.Response[t]))];

    public double Backcast()
    {
        double sum = 0, weights = 0, weight = 1;
        foreach (double residual in Residuals.Take(75))
        {
            (sum, weights, weight) = (sum + (weight * (residual - Center) * (residual - Center)), weights + weight, 0.94 * weight);
        }

        return sum / weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Count, double Mean, double Variance, double Autocorrelation) Moments(double[] values)
    {
        // Summed about the first value, so that a large level costs no digits and a constant has exactly no variance.
        double origin = values[0], sum = 0, squares = 0, products = 0, previous = 0;
        int count = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += value - origin;
                count++;
            }
        }

        double mean = origin + (sum / count);
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                squares += (value - mean) * (value - mean);
                products += (value - mean) * previous;
                previous = value - mean;
            }
        }

        return (count, mean, squares / count, products / squares);
    }

    private double[] Regress(Specification model, GarchSample sample, CancellationToken cancellation)
    {
        double[][] columns = [.. model.Constant ? [Vectors.Filled(Residuals.Length, 1)] : (double[][])[], .. sample.MeanColumns.Select(column => Complete(sample, column))];
        LeastSquares mean = LeastSquares.Fit(columns, Residuals, cancellation).RequireFullRank(model.Names());
        mean.Coefficients.CopyTo(MeanStart, 0);
        if (model.Ar == 0)
        {
            return mean.Residuals;
        }

        LeastSquares ar = LeastSquares.Fit([.. Enumerable.Range(1, model.Ar).Select(lag => mean.Residuals[(model.Ar - lag)..^lag])], mean.Residuals.AsSpan(model.Ar), cancellation);
        ar.Coefficients.CopyTo(MeanStart, model.FirstAr);
        return ar.Residuals;
    }
}
