using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>The smoothed mean and variance of a combination of the states; NaN where it is not identified.</summary>
internal sealed record SmoothedMoments(double[] Means, double[] Variances);

/// <summary>
/// The exact diffuse state smoother of Durbin and Koopman (2012, chapter 5). The smoothed state is
/// a + P r0 + P-infinity r1, and after the diffuse phase its covariance is P - P N P.
/// </summary>
/// <remarks>
/// It keeps a few vectors for each period and never a covariance matrix: where it needs P again, it runs the filter
/// again.
/// </remarks>
internal sealed class KalmanSmoother
{
    /// <summary>A combination is identified if the data removes at least this share of its diffuse variance.</summary>
    private const double IdentifiedShare = 1 - 1e-8;

    private readonly SystemMatrices system;
    private readonly KalmanState start;
    private readonly double[] values;
    private readonly CancellationToken cancellation;
    private readonly int size;
    private readonly SparseMatrix transposedTransition;
    private readonly SmootherPeriod[] periods;

    public KalmanSmoother(SystemMatrices system, KalmanState start, double[] values, CancellationToken cancellation)
    {
        this.system = system;
        this.start = start;
        this.values = values;
        this.cancellation = cancellation;
        size = system.Size;
        transposedTransition = new SparseMatrix(Matrices.Transpose(system.Transition));
        periods = new SmootherPeriod[values.Length];

        RunFilter((t, filter) => periods[t] = SmootherPeriod.Of(filter, values[t]));
        IsIdentified = periods.Count(period => period.IsDiffuseObservation) == start.DiffuseDirections.Length;
        AccumulateScores();
    }

    /// <summary>Whether the observations identify every diffuse direction.</summary>
    public bool IsIdentified { get; }

    /// <summary>The smoothed state of each period.</summary>
    public double[][] States()
    {
        var states = new double[values.Length][];
        var diffusePart = new double[size];
        RunFilter(SmoothState);
        return states;

        void SmoothState(int t, KalmanRecursion filter)
        {
            var state = new double[size];
            filter.MultiplyCovariance(periods[t].Score0, state);
            filter.Diffuse.Multiply(periods[t].Score1, diffusePart);
            Vectors.AddScaled(state, diffusePart, 1);
            Vectors.AddScaled(state, filter.Mean(0), 1);
            states[t] = state;
        }
    }

    /// <summary>The smoothed moments in each period of each combination c'a, given its weights c.</summary>
    public SmoothedMoments[] Combinations(double[][] combinations)
    {
        int length = values.Length;
        SmoothedMoments Empty() => new(Means: new double[length], Variances: new double[length]);
        SmoothedMoments[] moments = Array.ConvertAll(combinations, _ => Empty());
        StateCovariances[,] covariances = SmoothMeans(combinations, moments);

        var information = new SmootherInformation(system.Observation, transposedTransition);
        for (int t = length - 1; t >= 0; t--)
        {
            cancellation.ThrowIfCancellationRequested();
            information.StepBack(periods[t]);
            for (int c = 0; c < combinations.Length; c++)
            {
                double? variance = SmoothedVariance(combinations[c], covariances[t, c], information);
                moments[c].Variances[t] = variance ?? double.NaN;
                if (variance is null)
                {
                    moments[c].Means[t] = double.NaN;
                }
            }
        }

        return moments;
    }

    /// <summary>Runs the filter from the start, and shows it to the caller before each period's step.</summary>
    private void RunFilter(Action<int, KalmanRecursion> beforeStep)
    {
        var filter = new KalmanRecursion(system, start);
        var innovation = new double[1];
        for (int t = 0; t < values.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            beforeStep(t, filter);
            filter.Step(values.AsSpan(t, 1), innovation);
        }
    }

    /// <summary>The backward pass in which r becomes Z' v / F + L' r, with L = T (I - k Z).</summary>
    private void AccumulateScores()
    {
        var score0 = new double[size];
        var score1 = new double[size];
        for (int t = values.Length - 1; t >= 0; t--)
        {
            SmootherPeriod period = periods[t];
            score0 = TimesTransposedTransition(score0);
            if (period.IsDiffusePhase)
            {
                score1 = TimesTransposedTransition(score1);
                double correction1 = period.Precision1 * period.Innovation;
                correction1 -= Vectors.Dot(period.Weights0, score1);
                correction1 -= Vectors.Dot(period.Weights1, score0);
                Vectors.AddScaled(score1, system.Observation, correction1);
            }

            double correction0 = (period.Precision0 * period.Innovation) - Vectors.Dot(period.Weights0, score0);
            Vectors.AddScaled(score0, system.Observation, correction0);
            periods[t] = period with { Score0 = score0, Score1 = score1 };
        }
    }

    /// <summary>Fills in the means, and returns each combination's covariances with the state, by period.</summary>
    private StateCovariances[,] SmoothMeans(double[][] combinations, SmoothedMoments[] moments)
    {
        var covariances = new StateCovariances[values.Length, combinations.Length];
        RunFilter(SmoothPeriod);
        return covariances;

        void SmoothPeriod(int t, KalmanRecursion filter)
        {
            for (int c = 0; c < combinations.Length; c++)
            {
                var finite = new double[size];
                double[]? diffuse = periods[t].IsDiffusePhase ? new double[size] : null;
                filter.MultiplyCovariance(combinations[c], finite);
                filter.Diffuse.Multiply(combinations[c], diffuse);
                covariances[t, c] = new StateCovariances(finite, diffuse);

                double predicted = Vectors.Dot(combinations[c], filter.Mean(0));
                double finitePart = Vectors.Dot(finite, periods[t].Score0);
                double diffusePart = Vectors.Dot(diffuse, periods[t].Score1);
                moments[c].Means[t] = predicted + finitePart + diffusePart;
            }
        }
    }

    /// <summary>
    /// c' (P - P N0 P - 2 P-infinity N1 P - P-infinity N2 P-infinity) c, or null where c'a is not identified.
    /// </summary>
    private double? SmoothedVariance(
        double[] combination,
        StateCovariances covariances,
        SmootherInformation information
    )
    {
        (double[] finite, double[]? diffuse) = covariances;
        double variance = Vectors.Dot(combination, finite) - Vectors.Dot(finite, information.Multiply(term: 0, finite));
        if (diffuse is null)
        {
            return Math.Max(0, variance);
        }

        double[] n1Diffuse = information.Multiply(term: 1, diffuse);
        if (!IsIdentified && Vectors.Dot(diffuse, n1Diffuse) < IdentifiedShare * Vectors.Dot(combination, diffuse))
        {
            return null;
        }

        double[] n2Diffuse = information.Multiply(term: 2, diffuse);
        variance -= (2 * Vectors.Dot(n1Diffuse, finite)) + Vectors.Dot(diffuse, n2Diffuse);
        return Math.Max(0, variance);
    }

    private double[] TimesTransposedTransition(double[] score)
    {
        var product = new double[size];
        transposedTransition.Multiply(score, product);
        return product;
    }

    /// <summary>The covariances of c'a with the state: P c and, in the diffuse phase, P-infinity c.</summary>
    private readonly record struct StateCovariances(double[] Finite, double[]? Diffuse);
}
