using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// What least squares says of a sample before any likelihood is computed: the start of the mean's parameters, and the
/// size of the shocks.
/// </summary>
internal sealed class StartingValues
{
    /// <summary>
    /// The backcast averages this many squared residuals, with weights that fall by this factor a period.
    /// </summary>
    private const int BackcastLength = 75;
    private const double BackcastDecay = 0.94;

    public StartingValues(GarchSpecification model, GarchSample sample, CancellationToken cancellation = default)
    {
        SampleMoments moments = Moments(sample.Response);
        int count = moments.Count;
        SampleMean = moments.Mean;
        SampleVariance = moments.Variance;
        Autocorrelation = moments.Autocorrelation;
        MissingCount = sample.Response.Length - count;
        ReadOnlySpan<double> conditionedOn = sample.Response.AsSpan(0, Math.Min(model.Ar, sample.Response.Length));
        Observations = count - Vectors.CountObserved(conditionedOn);

        MeanStart = new double[model.Omega];
        Residuals = Complete(sample, sample.Response);
        VarianceTermMeans = Array.ConvertAll(sample.VarianceColumns, column => Vectors.Mean(Complete(sample, column)));
        if (model.MeanTerms.Length + model.Ar == 0)
        {
            // The response stands in for the residuals, so that the commonest model copies nothing.
            if (model.Constant)
            {
                Center = SampleMean;
                MeanStart[0] = SampleMean;
            }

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

    /// <summary>The number of missing responses.</summary>
    public int MissingCount { get; }

    public double SampleMean { get; }

    public double SampleVariance { get; }

    /// <summary>The response's autocorrelation at lag 1.</summary>
    public double Autocorrelation { get; }

    /// <summary>The start of each of the mean's parameters.</summary>
    public double[] MeanStart { get; }

    /// <summary>The mean of each regressor of the variance.</summary>
    public double[] VarianceTermMeans { get; }

    /// <summary>The residuals plus <see cref="Center"/>, without the missing values.</summary>
    public double[] Residuals { get; }

    /// <summary>
    /// The sample mean where <see cref="Residuals"/> is the response itself and the model has a constant; otherwise
    /// zero.
    /// </summary>
    public double Center { get; }

    /// <summary>The mean squared residual.</summary>
    public double Variance { get; }

    /// <summary>A column's values in the rows that have a response.</summary>
    public double[] Complete(GarchSample sample, double[] column) =>
        MissingCount == 0 ? column : [.. column.Where((_, t) => !double.IsNaN(sample.Response[t]))];

    /// <summary>The constant, if any, and the mean's regressors, in the rows that have a response.</summary>
    public double[][] MeanRegressors(GarchSpecification model, GarchSample sample)
    {
        double[][] columns = Array.ConvertAll(sample.MeanColumns, column => Complete(sample, column));
        return model.Constant ? [Vectors.Filled(sample.Response.Length - MissingCount, 1), .. columns] : columns;
    }

    /// <summary>An exponentially weighted mean of the first squared residuals.</summary>
    public double Backcast()
    {
        double sum = 0;
        double totalWeight = 0;
        double weight = 1;
        foreach (double residual in Residuals.Take(BackcastLength))
        {
            sum += weight * (residual - Center) * (residual - Center);
            totalWeight += weight;
            weight *= BackcastDecay;
        }

        return sum / totalWeight;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SampleMoments Moments(double[] values)
    {
        // Summed about the first value, so that a large level costs no digits and a constant has exactly no variance.
        double origin = values[0];
        double sum = 0;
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
        double squares = 0;
        double products = 0;
        double previous = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                double deviation = value - mean;
                squares += deviation * deviation;
                products += deviation * previous;
                previous = deviation;
            }
        }

        return new SampleMoments(count, mean, squares / count, products / squares);
    }

    /// <summary>
    /// Regresses the response on the mean's regressors, and what is left on its own lags. Sets <see cref="MeanStart"/>,
    /// and returns the residuals.
    /// </summary>
    private double[] Regress(GarchSpecification model, GarchSample sample, CancellationToken cancellation)
    {
        LeastSquares mean = LeastSquares.Fit(MeanRegressors(model, sample), Residuals, cancellation);
        mean.RequireFullRank(model.Names());
        mean.Coefficients.CopyTo(MeanStart, 0);
        if (model.Ar == 0)
        {
            return mean.Residuals;
        }

        double[][] lags = [.. Enumerable.Range(1, model.Ar).Select(lag => mean.Residuals[(model.Ar - lag)..^lag])];
        LeastSquares ar = LeastSquares.Fit(lags, mean.Residuals.AsSpan(model.Ar), cancellation);
        ar.Coefficients.CopyTo(MeanStart, model.FirstAr);
        return ar.Residuals;
    }

    private readonly record struct SampleMoments(int Count, double Mean, double Variance, double Autocorrelation);
}
