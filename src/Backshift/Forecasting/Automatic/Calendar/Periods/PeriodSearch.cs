using Backshift.Arima;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>A candidate with the values of its terms in the periods that are searched.</summary>
internal sealed record DatedCandidate(PeriodCandidate Candidate, double[][] Columns);

/// <summary>
/// Forward selection of calendar terms in a regression with ARIMA errors of known coefficients. Calendar effects and
/// outliers hide each other, so spikes and steps compete with the terms: whichever explains more goes in first.
/// </summary>
internal sealed class PeriodSearch
{
    /// <summary>An outlier is four robust standard deviations off.</summary>
    private const double OutlierPrice = 16;

    /// <summary>With fewer residuals than this, a test has no power.</summary>
    private const int LeastDegreesOfFreedom = 12;

    /// <summary>Outliers are the exception: one period in this many at most.</summary>
    private const int PeriodsPerOutlier = 8;

    /// <summary>A sum of squares that has fallen to this share is rounding.</summary>
    private const double RoundingShare = 1e-16;

    private readonly double[] values;
    private readonly InterventionRegression regression;
    private readonly double rounding;
    private readonly List<DatedCandidate> open;

    /// <summary>What went in, each with the place of its first column among the regression's estimates.</summary>
    private readonly List<(DatedCandidate Terms, int Place)> chosen = [];
    private readonly List<(Intervention Term, int Place)> outliers = [];

    /// <summary>Runs the search.</summary>
    /// <param name="values">The response, with NaN for missing values.</param>
    /// <param name="regressors">The columns that are in whatever happens.</param>
    /// <param name="model">The process of the errors.</param>
    /// <param name="candidates">The terms to choose from.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PeriodSearch(
        double[] values,
        double[][] regressors,
        ArimaDynamics model,
        DatedCandidate[] candidates,
        CancellationToken cancellation
    )
    {
        this.values = values;
        regression = new InterventionRegression(values, regressors, model, cancellation);
        rounding = RoundingShare * SumOfSquares;
        open = [.. candidates];
        while (regression.DegreesOfFreedom > LeastDegreesOfFreedom && SumOfSquares > rounding && AddBest())
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Whether neither a term nor an outlier was found.</summary>
    public bool IsEmpty => regression.AddedCount == 0;

    /// <summary>Schwarz's criterion, by which searches of the same values are compared. Less is better.</summary>
    public double Criterion =>
        (values.Length * Math.Log(SumOfSquares + rounding)) + (regression.AddedCount * Math.Log(values.Length));

    private double SumOfSquares => Vectors.Dot(regression.Residuals, regression.Residuals);

    /// <summary>The chosen terms, estimated jointly, and shrunk by 1 - 1/F as seasons are.</summary>
    public List<PeriodEffect> Effects()
    {
        (double[] estimates, double[][] covariance) = regression.Estimates();
        double variance = (SumOfSquares + rounding) / regression.DegreesOfFreedom;
        List<PeriodEffect> effects = [];
        foreach (((PeriodCandidate candidate, double[][] columns), int place) in chosen)
        {
            int count = candidate.DegreesOfFreedom;
            double[] own = estimates[place..(place + count)];
            double[,]? precision = Matrices.Inverse(
                Matrices.Create(count, count, (i, j) => covariance[place + i][place + j])
            );
            double f = precision is null ? 0 : Matrices.Quadratic(precision, own) / count / variance;
            if (!(count * f > PeriodCandidate.ExpectedPrice))
            {
                continue;
            }

            // Sunday's count was left out as collinear. Centring measures each day against the average one.
            double[] sizes = count < columns.Length ? Vectors.Centered([.. own, 0]) : own;
            double error = count == 1 ? Math.Sqrt(variance * covariance[place][place]) : 0;
            for (int j = 0; j < sizes.Length; j++)
            {
                double size = SeasonFinder.Shrinkage(f) * sizes[j];
                effects.Add(new PeriodEffect(candidate.Terms[j], size, error, Occurrences(columns[j])));
            }
        }

        return effects;
    }

    /// <summary>The values less all that was found.</summary>
    public double[] Cleaned()
    {
        double[] estimates = regression.Estimates().Estimates;
        Shock ToShock((Intervention Term, int Place) outlier) =>
            new(
                outlier.Term.IsStep ? OutlierKind.Shift : OutlierKind.Spike,
                outlier.Term.Row,
                [estimates[outlier.Place]]
            );

        double[] cleaned = Shock.Remove(values, outliers.Select(ToShock));
        foreach (((PeriodCandidate candidate, double[][] columns), int place) in chosen)
        {
            int count = candidate.DegreesOfFreedom;
            LinearCombination.Subtract(cleaned, columns.AsSpan(0, count), estimates.AsSpan(place, count));
        }

        return cleaned;
    }

    /// <summary>Adds the most profitable candidate, or an outlier that explains more; false if neither.</summary>
    private bool AddBest()
    {
        (DatedCandidate? best, double gain) = BestCandidate();
        int place = regression.AddedCount;
        if (LargestOutlier(gain) is { } outlier)
        {
            regression.Add(outlier);
            outliers.Add((outlier, place));
            return true;
        }

        if (best is null)
        {
            return false;
        }

        Array.ForEach(best.Columns[..best.Candidate.DegreesOfFreedom], regression.Add);
        chosen.Add((best, place));
        open.RemoveAll(other => ReferenceEquals(other, best) || other.Candidate.Excludes(best.Candidate));
        return true;
    }

    /// <summary>The candidate whose likelihood-ratio statistic is furthest above its price, and its gain.</summary>
    private (DatedCandidate? Best, double Gain) BestCandidate()
    {
        (DatedCandidate? Best, double Gain) found = (null, 0);
        double mostProfit = 0;
        double before = SumOfSquares;
        foreach (DatedCandidate dated in open)
        {
            PeriodCandidate candidate = dated.Candidate;
            int count = candidate.DegreesOfFreedom;
            bool isExpected = candidate.IsGiven || (count == 1 && HasFamily(candidate));
            double gain = regression.Gain(dated.Columns.AsSpan(0, count));

            // Bartlett's factor in place of the sample size brings the statistic close to chi-square.
            double factor = regression.DegreesOfFreedom - 1 - (count / 2.0);
            double statistic = factor * Math.Log(before / Math.Max(rounding, before - gain));
            double profit = statistic - (isExpected ? PeriodCandidate.ExpectedPrice : candidate.Price);
            if (profit > mostProfit && (isExpected || Recurs(dated, gain)))
            {
                found = (dated, gain);
                mostProfit = profit;
            }
        }

        return found;
    }

    private bool HasFamily(PeriodCandidate candidate) =>
        chosen.Exists(other => other.Terms.Candidate.Family == candidate.Family);

    /// <summary>Whether a term has come again, and explains more than a spike in any one of its periods.</summary>
    private bool Recurs(DatedCandidate dated, double gain)
    {
        double[] column = dated.Columns[0];
        IEnumerable<int> rows = Enumerable.Range(0, column.Length).Where(t => column[t] > 0);
        return Occurrences(column) >= dated.Candidate.LeastOccurrences
            && rows.All(t => regression.Score(new Intervention(t, IsStep: false)).Gain < gain);
    }

    /// <summary>The runs of periods in which a column is positive, and that have a value.</summary>
    private int Occurrences(double[] column)
    {
        bool Occurs(int t) => t >= 0 && column[t] > 0 && !double.IsNaN(values[t]);
        return Enumerable.Range(0, column.Length).Count(t => Occurs(t) && !Occurs(t - 1));
    }

    /// <summary>The largest spike or step, if it is an outlier and explains more than a rival does.</summary>
    private Intervention? LargestOutlier(double rival)
    {
        if (outliers.Count * PeriodsPerOutlier >= values.Length)
        {
            return null;
        }

        // An event that has occurred once ties with a spike, and is the better reading.
        const double Slack = 1 + 1e-6;
        Intervention? largest = null;
        double most = rival * Slack;
        for (int place = 0; place < 2 * values.Length; place++)
        {
            var term = new Intervention(place / 2, IsStep: place % 2 == 1);
            double gain = regression.Score(term).Gain;
            if (gain > most)
            {
                largest = term;
                most = gain;
            }
        }

        if (largest is not { } found)
        {
            return null;
        }

        double scale = NoiseScale.Of(regression, period: 1, isCoarse: false)[found.Row];
        return most > OutlierPrice * scale * scale ? found : null;
    }
}
