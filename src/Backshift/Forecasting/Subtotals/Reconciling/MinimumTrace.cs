namespace Backshift.Forecasting;

/// <summary>What is known of a series or a sum in one period, before it is reconciled.</summary>
/// <param name="Mean">Its own forecast.</param>
/// <param name="Variance">That of its error. Zero holds a series where it is, and infinity leaves a sum out.</param>
/// <param name="Range">The means that a series may be given. A sum's is not read.</param>
internal readonly record struct BaseMean(double Mean, double Variance, ValueRange Range);

/// <summary>
/// Reconciles the means of one period by minimum trace with a diagonal covariance (Wickramasuriya, Athanasopoulos and
/// Hyndman 2019), within bounds (Wickramasuriya, Turlach and Hyndman 2020). The series' means x minimise
/// sum_i (x_i - b_i)^2 / v_i + sum_k ((Cx)_k - a_k)^2 / w_k, where row k of C marks the members of sum k.
/// </summary>
/// <remarks>
/// The dual has one multiplier m for each sum: x = clamp(b + V C'm), where W m + C x = a. That is piecewise linear, and
/// is solved by Newton's method. Each step solves W + C V C', over the series that are off their bounds, by conjugate
/// gradients. No matrix is formed, so an iteration costs one pass over the memberships.
/// </remarks>
internal sealed class MinimumTrace
{
    /// <summary>The search ends when the sums' standardised residuals have fallen by this factor.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>One step is solved only this far, since the next may find other series on their bounds.</summary>
    private const double StepTolerance = 1e-4;

    /// <summary>
    /// A sum's variance is at least this share of its members', or sums that are exact could conflict.
    /// </summary>
    private const double LeastVarianceShare = 1e-4;

    private const int MostSteps = 200;
    private const int MostIterations = 2000;
    private const int Bisections = 30;

    private readonly int[][] members;
    private readonly BaseMean[] series;

    /// <summary>The variance of each sum, and how far its own forecast is above those of its members.</summary>
    private readonly double[] variances;
    private readonly double[] gaps;

    /// <summary>The multipliers m, and C'm.</summary>
    private readonly double[] multipliers;
    private readonly double[] pulls;

    private MinimumTrace(BaseMean[] series, (int[] Members, BaseMean Base)[] sums)
    {
        double VarianceOf((int[] Members, BaseMean Base) sum) =>
            Math.Max(sum.Base.Variance, LeastVarianceShare * sum.Members.Sum(i => series[i].Variance));

        this.series = series;
        members = Array.ConvertAll(sums, sum => sum.Members);
        variances = Array.ConvertAll(sums, VarianceOf);
        gaps = Array.ConvertAll(sums, sum => sum.Base.Mean - sum.Members.Sum(i => series[i].Mean));
        multipliers = new double[sums.Length];
        pulls = new double[series.Length];
    }

    /// <summary>The series' reconciled means, which are within their bounds even if the search did not end.</summary>
    /// <param name="series">The series.</param>
    /// <param name="sums">Each sum, with the places of its members among the series.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static (double[] Means, bool Converged) Reconcile(
        BaseMean[] series,
        IEnumerable<(int[] Members, BaseMean Base)> sums,
        CancellationToken cancellation
    )
    {
        bool CanMove((int[] Members, BaseMean Base) sum) =>
            double.IsFinite(sum.Base.Variance) && Array.Exists(sum.Members, i => series[i].Variance > 0);

        var problem = new MinimumTrace(series, [.. sums.Where(CanMove)]);
        bool converged = problem.Solve(cancellation);
        double MeanOf(BaseMean own, int i) =>
            own.Variance > 0 ? own.Range.Clamp(own.Mean + (own.Variance * problem.pulls[i])) : own.Mean;
        return ([.. series.Select(MeanOf)], converged);
    }

    private static double Dot(double[] first, double[] second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    private static void AddMultiple(double[] target, double factor, double[] source)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>The sum of the squared residuals, each over its scale.</summary>
    private static double Size(double[] residuals, double[] scales)
    {
        double sum = 0;
        for (int k = 0; k < residuals.Length; k++)
        {
            sum += residuals[k] * residuals[k] / scales[k];
        }

        return sum;
    }

    private bool Solve(CancellationToken cancellation)
    {
        double[] scales = Diagonal(Array.ConvertAll(series, own => own.Variance));
        double goal = Tolerance * Tolerance * Size(gaps, scales);
        var moves = new double[series.Length];
        var free = new double[series.Length];
        for (int step = 0; step < MostSteps; step++)
        {
            for (int i = 0; i < series.Length; i++)
            {
                moves[i] = Move(i, pulls[i]);
                free[i] = moves[i] == series[i].Variance * pulls[i] ? series[i].Variance : 0;
            }

            double[] residuals = [.. gaps.Select((gap, k) => gap - (variances[k] * multipliers[k]) - Sum(k, moves))];
            if (Size(residuals, scales) <= goal)
            {
                return true;
            }

            Advance(NewtonStep(residuals, free, cancellation));
        }

        return false;
    }

    /// <summary>How far a pull moves a series, which stops at its bounds.</summary>
    private double Move(int i, double pull)
    {
        (double mean, double variance, ValueRange range) = series[i];
        return variance > 0 ? Math.Min(range.Upper - mean, Math.Max(range.Lower - mean, variance * pull)) : 0;
    }

    /// <summary>One element of C times a vector.</summary>
    private double Sum(int k, double[] ofSeries)
    {
        double sum = 0;
        foreach (int i in members[k])
        {
            sum += ofSeries[i];
        }

        return sum;
    }

    /// <summary>C' times a vector.</summary>
    private void Spread(double[] ofSums, double[] ofSeries)
    {
        Array.Clear(ofSeries);
        for (int k = 0; k < members.Length; k++)
        {
            foreach (int i in members[k])
            {
                ofSeries[i] += ofSums[k];
            }
        }
    }

    private double[] Diagonal(double[] free) => [.. variances.Select((variance, k) => variance + Sum(k, free))];

    /// <summary>
    /// Solves (W + C F C') step = residuals by conjugate gradients, with the diagonal as preconditioner.
    /// </summary>
    private double[] NewtonStep(double[] residuals, double[] free, CancellationToken cancellation)
    {
        double[] diagonal = Diagonal(free);
        var step = new double[residuals.Length];
        var direction = new double[residuals.Length];
        var product = new double[residuals.Length];
        var spread = new double[series.Length];
        double size = Size(residuals, diagonal);
        double goal = StepTolerance * StepTolerance * size;
        double carried = 0;
        for (int iteration = 0; iteration < MostIterations && size > goal; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < direction.Length; k++)
            {
                direction[k] = (residuals[k] / diagonal[k]) + (carried * direction[k]);
            }

            Spread(direction, spread);
            for (int i = 0; i < spread.Length; i++)
            {
                spread[i] *= free[i];
            }

            for (int k = 0; k < product.Length; k++)
            {
                product[k] = (variances[k] * direction[k]) + Sum(k, spread);
            }

            double length = size / Dot(direction, product);
            AddMultiple(step, length, direction);
            AddMultiple(residuals, -length, product);
            double newSize = Size(residuals, diagonal);
            carried = newSize / size;
            size = newSize;
        }

        return step;
    }

    /// <summary>
    /// Takes the step, or as much of it as lowers the dual, so that bounds cannot send the search in circles.
    /// </summary>
    private void Advance(double[] step)
    {
        var spread = new double[series.Length];
        Spread(step, spread);
        double Slope(double share)
        {
            double slope = 0;
            for (int k = 0; k < step.Length; k++)
            {
                slope += step[k] * ((variances[k] * (multipliers[k] + (share * step[k]))) - gaps[k]);
            }

            for (int i = 0; i < spread.Length; i++)
            {
                slope += spread[i] * Move(i, pulls[i] + (share * spread[i]));
            }

            return slope;
        }

        // The dual is convex, so its slope along the step rises, and is zero at the best share.
        double share = 1;
        if (Slope(1) > StepTolerance * Math.Abs(Slope(0)))
        {
            double tooShort = 0;
            for (int i = 0; i < Bisections; i++)
            {
                double middle = (tooShort + share) / 2;
                if (Slope(middle) < 0)
                {
                    tooShort = middle;
                }
                else
                {
                    share = middle;
                }
            }
        }

        AddMultiple(multipliers, share, step);
        AddMultiple(pulls, share, spread);
    }
}
