using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// A quasi-Poisson regression in which each block of periods has a level of its own, so that a regressor is not
/// credited with the drift of demand. Each coefficient has a standard Cauchy prior, which shrinks an effect that a few
/// sales suggest and leaves one that many prove.
/// </summary>
internal sealed class DemandRegression
{
    /// <summary>A factor of exp(20) is as good as all or nothing.</summary>
    public const double LargestCoefficient = 20;

    /// <summary>A block's level costs one period in this many.</summary>
    private const int BlockLength = 28;

    private const int MostIterations = 25;

    private const double Tolerance = 1e-6;

    /// <summary>Newton's method can overshoot on an exponential, so no coefficient moves further in one step.</summary>
    private const double LongestStep = 1;

    /// <summary>A perfect fit is given this dispersion, which keeps collinear columns solvable.</summary>
    private const double LeastDispersion = 1e-6;

    private readonly double[] sales;
    private readonly double[] exposures;
    private readonly double[][] columns;
    private readonly int[][] blocks;

    private DemandRegression(double[] sales, double[] exposures, double[][] columns)
    {
        this.sales = sales;
        this.exposures = exposures;
        this.columns = columns;
        IEnumerable<int> observed = Enumerable.Range(0, sales.Length).Where(t => !double.IsNaN(sales[t]));
        blocks = [.. observed.Chunk(BlockLength).Where(block => block.Any(t => sales[t] > 0))];
    }

    /// <summary>The effect of each regressor, beside the exposures that the seasons give.</summary>
    public static DemandEffect[] Fit(
        double[] sales,
        double[] exposures,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        DemandEffect[] effects = Array.ConvertAll(regressors, column => NoEffect(column.Values, sales));
        double[][] columns = Standardized(regressors, effects);
        double[] coefficients = new DemandRegression(sales, exposures, columns).Solve(cancellation);
        return [.. effects.Select((effect, j) => effect with { Coefficient = coefficients[j] })];
    }

    /// <summary>
    /// Gives the standard error of any weighted sum of the effects' coefficients. It is the larger of the quasi-Poisson
    /// one, which is too small where busy periods are the more erratic, and the sandwich, which is where sales are few.
    /// </summary>
    public static Func<double[], double> StandardErrors(
        double[] sales,
        double[] exposures,
        Regressor[] regressors,
        DemandEffect[] effects
    )
    {
        var regression = new DemandRegression(sales, exposures, Standardized(regressors, effects));
        Linearization fit = regression.At(Array.ConvertAll(effects, e => e.Coefficient), CancellationToken.None);
        double[,]? inverse = Matrices.Inverse(fit.Information);
        double StandardError(double[] weights)
        {
            double[] influence = Matrices.Multiply(inverse!, weights);
            var weighted = new double[sales.Length];
            LinearCombination.Add(weighted, fit.Weighted, influence);
            double Square(int t) => weighted[t] * weighted[t] * fit.Errors[t] * fit.Errors[t] / fit.Means[t];

            double sandwich = Enumerable.Range(0, sales.Length).Where(t => fit.Means[t] > 0).Sum(Square);
            return Math.Sqrt(Math.Max(sandwich, fit.Dispersion * Vectors.Dot(weights, influence)));
        }

        return weights => inverse is null ? double.NaN : StandardError(weights);
    }

    private static double[][] Standardized(Regressor[] regressors, DemandEffect[] effects) =>
        [.. effects.Select((effect, j) => Array.ConvertAll(regressors[j].Values, effect.Standardize))];

    private static DemandEffect NoEffect(double[] values, double[] sales)
    {
        double[] used = [.. values.Where((_, t) => !double.IsNaN(sales[t]))];
        double range = used.Max() - used.Min();
        return new DemandEffect(Vectors.Mean(used), range > 0 ? range : 1, Coefficient: 0);
    }

    private double[] Solve(CancellationToken cancellation)
    {
        var coefficients = new double[columns.Length];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] step = NewtonStep(coefficients, cancellation);
            double length = Vectors.Largest(step);
            if (!(length > Tolerance))
            {
                break;
            }

            Vectors.AddScaled(coefficients, step, Math.Min(1, LongestStep / length));
        }

        return Array.ConvertAll(coefficients, value => Math.Clamp(value, -LargestCoefficient, LargestCoefficient));
    }

    private double[] NewtonStep(double[] coefficients, CancellationToken cancellation)
    {
        Linearization fit = At(coefficients, cancellation);
        return Matrices.Inverse(fit.Information) is { } inverse ? Matrices.Multiply(inverse, fit.Score) : [];
    }

    /// <summary>
    /// Given its block's total, a period's demand is multinomial. The score is the errors times the columns, centered
    /// in each block on their means weighted by the expected demand.
    /// </summary>
    private Linearization At(double[] coefficients, CancellationToken cancellation)
    {
        double[] means = Means(coefficients);
        double[] errors = new double[sales.Length];
        foreach (int t in blocks.SelectMany(block => block))
        {
            errors[t] = sales[t] - means[t];
        }

        double dispersion = Math.Max(LeastDispersion, Vectors.Dot(errors, errors) / means.Sum());
        double[][] weighted = Array.ConvertAll(columns, column => CenteredAndWeighted(column, means));
        double[,] information = Matrices.CrossProducts(weighted, cancellation);
        double[] score = Array.ConvertAll(columns, column => Vectors.Dot(column, errors));
        for (int j = 0; j < score.Length; j++)
        {
            double penalty = dispersion * 2 / (1 + (coefficients[j] * coefficients[j]));
            information[j, j] += penalty;
            score[j] -= penalty * coefficients[j];
        }

        return new Linearization(means, errors, dispersion, weighted, information, score);
    }

    /// <summary>Each block's sales, shared out among its periods by their factors.</summary>
    private double[] Means(double[] coefficients)
    {
        var logFactors = new double[sales.Length];
        LinearCombination.Add(logFactors, columns, coefficients);
        var means = new double[sales.Length];
        foreach (int[] block in blocks)
        {
            double rate = block.Sum(t => sales[t]) / block.Sum(t => exposures[t] * Math.Exp(logFactors[t]));
            foreach (int t in block)
            {
                means[t] = rate * exposures[t] * Math.Exp(logFactors[t]);
            }
        }

        return means;
    }

    private double[] CenteredAndWeighted(double[] column, double[] means)
    {
        var result = new double[column.Length];
        foreach (int[] block in blocks)
        {
            double center = block.Sum(t => means[t] * column[t]) / block.Sum(t => means[t]);
            foreach (int t in block)
            {
                result[t] = (column[t] - center) * Math.Sqrt(means[t]);
            }
        }

        return result;
    }

    /// <summary>The regression at some coefficients. The information and the score include the prior's.</summary>
    private sealed record Linearization(
        double[] Means,
        double[] Errors,
        double Dispersion,
        double[][] Weighted,
        double[,] Information,
        double[] Score
    );
}
