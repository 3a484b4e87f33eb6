using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Fits the <see cref="CountMember"/>: its seasons, its regressors, and then a model for each speed of the level and
/// each shape that suits the data, weighed by their one-step likelihoods.
/// </summary>
internal sealed class DemandFitter
{
    /// <summary>Larger whole numbers are amounts to any purpose.</summary>
    private const double LargestCount = 1e9;

    /// <summary>A common factor of the sales is a pack size where chance would give it less often than this.</summary>
    private const double PackSignificance = 0.001;

    /// <summary>The spread and the weights come from this many last periods, or more if they hold few sales.</summary>
    private const int ScoredPeriods = 400;

    /// <summary>
    /// The power of the likelihood in a model's weight. No model is true, and one step says little of many, so the
    /// likelihood itself would be too sure.
    /// </summary>
    private const double Tempering = 0.5;

    /// <summary>A model with less than this share of the best one's weight would not move a quantile.</summary>
    private const double LeastWeight = 0.02;

    /// <summary>The size of an order is sought within this many natural logarithms of the mean sale.</summary>
    private const double OrderRange = 10;

    private const double OrderTolerance = 0.01;

    /// <summary>From a rate that never moves to one that remembers two periods, each twice as quick.</summary>
    private static readonly double[] Gains = [0, 1 / 64.0, 1 / 32.0, 1 / 16.0, 1 / 8.0, 1 / 4.0, 1 / 2.0];

    private readonly double[] sales;
    private readonly double[] exposures;

    /// <summary>The observed periods by which the models are judged.</summary>
    private readonly int[] scored;

    /// <summary>Those of them that have a sale.</summary>
    private readonly int[] sold;

    private DemandFitter(double[] sales, double[] exposures)
    {
        this.sales = sales;
        this.exposures = exposures;
        int first = Sparseness.FirstRecent(sales, ScoredPeriods);
        scored = [.. Enumerable.Range(first, sales.Length - first).Where(t => !double.IsNaN(sales[t]))];
        sold = Array.FindAll(scored, t => sales[t] > 0);
    }

    /// <summary>The member of a series that is never negative and has at least one sale.</summary>
    public static CountMember Fit(Design design, double weight, CancellationToken cancellation)
    {
        double[] positive = Array.FindAll(design.Response, value => value > 0);
        bool isWhole = Array.TrueForAll(positive, value => double.IsInteger(value) && value <= LargestCount);
        double unit = isWhole ? PackSize(positive) : Vectors.Mean(positive);
        double[] sales = Array.ConvertAll(design.Response, value => value / unit);

        DemandFactors factors = DemandFactors.Fit(sales, design, cancellation);
        var fitter = new DemandFitter(sales, factors.Exposures(design.Time, design.Regressors));
        DemandShape[] shapes = isWhole ? [DemandShape.Counts, DemandShape.Lots] : [DemandShape.Amounts];
        return new CountMember(weight, unit, factors, fitter.FitModels(shapes, cancellation));
    }

    /// <summary>The greatest common divisor of whole sales, unless there are too few for it to mean anything.</summary>
    private static double PackSize(double[] positive)
    {
        long divisor = 0;
        foreach (double value in positive)
        {
            divisor = MathNet.Numerics.Euclid.GreatestCommonDivisor(divisor, (long)value);
        }

        // The first sale proposes the divisor, and each other one has one chance in so many of sharing it.
        return Math.Pow(divisor, 1 - positive.Length) < PackSignificance ? divisor : 1;
    }

    private DemandModel[] FitModels(DemandShape[] shapes, CancellationToken cancellation)
    {
        List<(DemandModel Model, double LogLikelihood)> fitted = [];
        foreach (double gain in Gains)
        {
            cancellation.ThrowIfCancellationRequested();
            (DemandLevel level, double[] means) = Filter(gain);
            double noise = Dispersion(scored, t => (sales[t], means[t]));
            foreach (DemandShape shape in shapes)
            {
                DemandModel model = WithSizes(new DemandModel(Weight: 1, level, shape, noise), means);
                fitted.Add((model, scored.Sum(t => model.Distribution(means[t]).LogLikelihood(sales[t]))));
            }
        }

        double best = fitted.Max(each => each.LogLikelihood);
        DemandModel[] kept =
        [
            .. fitted
                .Select(each => each.Model with { Weight = Math.Exp(Tempering * (each.LogLikelihood - best)) })
                .Where(model => model.Weight >= LeastWeight),
        ];
        double total = kept.Sum(model => model.Weight);
        return Array.ConvertAll(kept, model => model with { Weight = model.Weight / total });
    }

    /// <summary>The filter at the end of the data, and the mean that it gave each period one step before.</summary>
    private (DemandLevel Level, double[] Means) Filter(double gain)
    {
        DemandLevel level = DemandLevel.Start(gain, Vectors.Mean(sales));
        var means = new double[sales.Length];
        for (int t = 0; t < means.Length; t++)
        {
            means[t] = exposures[t] * level.Rate(steps: 1);
            level = level.After(sales[t], exposures[t]);
        }

        return (level, means);
    }

    /// <summary>
    /// Gives a model of sales and their sizes the order at which it expects as many sales as there were, and the spread
    /// of their sizes.
    /// </summary>
    private DemandModel WithSizes(DemandModel model, double[] means)
    {
        if (model.Shape == DemandShape.Counts)
        {
            return model;
        }

        // Half a period is held back, so that a series with no zero yet may still have one.
        double salesCount = Math.Min(sold.Length, scored.Length - 0.5);
        double Shortfall(double logOrder)
        {
            double order = Math.Exp(logOrder);
            return salesCount + scored.Sum(t => double.ExpM1(-means[t] / order));
        }

        double meanSale = sold.Average(t => sales[t]);
        double center = Math.Log(meanSale);
        double logOrder = Bisection.Minimize(Shortfall, center - OrderRange, center + OrderRange, OrderTolerance);
        DemandModel ordered = model with { Order = Math.Exp(logOrder) };
        double measured = Dispersion(sold, t =>
        {
            DemandDistribution distribution = ordered.Distribution(means[t]);
            return (sales[t] - distribution.Shift, distribution.DrawMean);
        });

        // One sale shows no spread, and is given the exponential's. That prior fades quickly with more.
        return ordered with
        {
            SizeDispersion = measured + (meanSale / sold.Length / sold.Length),
        };
    }

    /// <summary>
    /// The squared errors over the means, each summed. Unlike Pearson's statistic, it is not upset by one sale at a
    /// rate near zero.
    /// </summary>
    private static double Dispersion(int[] periods, Func<int, (double Value, double Mean)> pairAt)
    {
        double squares = 0;
        double values = 0;
        double means = 0;
        foreach (int t in periods)
        {
            (double value, double mean) = pairAt(t);
            squares += (value - mean) * (value - mean);
            values += value;
            means += mean;
        }

        return Math.Max(double.Epsilon, squares / Math.Max(values, means));
    }
}
