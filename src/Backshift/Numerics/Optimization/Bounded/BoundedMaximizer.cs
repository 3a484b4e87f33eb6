using System.Runtime.CompilerServices;

namespace Backshift.Numerics;

/// <summary>Where a search in a box ended.</summary>
/// <param name="Point">The point, in the coordinates of the search.</param>
/// <param name="Value">The log-likelihood there; minus infinity where the start was infeasible.</param>
/// <param name="Converged">Whether the search met its test of convergence.</param>
/// <param name="NegativeHessian">Minus the Hessian there, if the search had it at hand.</param>
internal sealed record BoundedMaximum(double[] Point, double Value, bool Converged, double[,]? NegativeHessian);

/// <summary>
/// Maximises a log-likelihood inside a box: by Newton's method where it has exact second derivatives, and otherwise by
/// the method of scoring, whose matrix damped BFGS updates then refine. Every step and test is the same in any units,
/// so the data needs no scaling. An instance is a workspace for one thread.
/// </summary>
/// <remarks>
/// A step d maximises the quadratic model g'd - d'Bd / 2 in the box. Its gain is g'd, which is g'B^-1 g away from the
/// bounds: the squared distance to the maximum, in standard errors.
/// </remarks>
internal sealed class BoundedMaximizer
{
    /// <summary>The gain that leaves the estimates within a millionth of a standard error of the maximum.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>The same for scoring, which converges more slowly.</summary>
    private const double ScoringTolerance = 100 * Tolerance;

    /// <summary>A search that stops early has still converged if the gain is below this, plus some noise.</summary>
    private const double LooseTolerance = 1e-6;

    /// <summary>The share of a log-likelihood, and of its number of terms, that may be rounding.</summary>
    private const double RelativeNoise = 1e-13;

    /// <summary>The noise that <see cref="LooseTolerance"/> allows for, in multiples of the rounding.</summary>
    private const double LooseNoiseMultiple = 1e3;

    /// <summary>A step has stalled unless it gains more than this many times the rounding.</summary>
    private const double StallNoiseMultiple = 100;

    /// <summary>
    /// After this many steps in a row that gain no more than noise, scoring replaces Newton's method.
    /// </summary>
    private const int StallsBeforeScoring = 3;

    /// <summary>After more than this many, the search ends.</summary>
    private const int MostStalls = 6;

    /// <summary>The least and largest shares by which the diagonal of a singular matrix is raised.</summary>
    private const double LeastRidge = 1e-10;
    private const double MostRidge = 1e3;

    /// <summary>Each ridge that is tried is this many times the one before.</summary>
    private const double RidgeGrowth = 100;

    /// <summary>The least share of a refused step that the next one keeps.</summary>
    private const double LeastShare = 0.2;

    /// <summary>A shorter share of a step would hardly change a double.</summary>
    private const double ShortestStep = 1e-14;

    private readonly IBoundedLikelihood likelihood;
    private readonly BoundedStep step;
    private readonly DampedBfgs bfgs;

    /// <summary>The expected information, perhaps with BFGS updates since.</summary>
    private readonly double[,] information;
    private Iterate current;
    private Iterate trial;
    private int heldCount;
    private int stalls;

    public BoundedMaximizer(IBoundedLikelihood likelihood)
    {
        int size = likelihood.Lower.Length;
        this.likelihood = likelihood;
        step = new BoundedStep(likelihood.Lower, likelihood.Upper);
        bfgs = new DampedBfgs(size);
        information = new double[size, size];
        current = new Iterate(size);
        trial = new Iterate(size);
    }

    /// <summary>How much of the present value may be rounding.</summary>
    private double Noise => RelativeNoise * (Math.Abs(current.Value) + likelihood.Observations);

    /// <summary>The local maximum above a start.</summary>
    /// <param name="start">A point of the box.</param>
    /// <param name="maxIterations">The most steps to take.</param>
    /// <param name="holdFirst">How many of the first coordinates stay where they start.</param>
    public BoundedMaximum Maximize(double[] start, int maxIterations, int holdFirst = 0)
    {
        heldCount = holdFirst;
        stalls = 0;
        start.CopyTo(current.Point, 0);
        Evaluate(current);

        double value = double.NegativeInfinity;
        bool converged = false;
        if (double.IsFinite(current.Value))
        {
            converged = likelihood.HasHessian ? RunNewton(maxIterations) : RunScoring(maxIterations);
            value = current.Value;
        }

        double[,]? negativeHessian = likelihood.HasHessian ? (double[,])current.NegativeHessian.Clone() : null;
        return new BoundedMaximum([.. current.Point], value, converged, negativeHessian);
    }

    /// <summary>
    /// Newton's method, with a step of scoring wherever the Hessian is not negative definite or its steps fail. Returns
    /// whether it converged.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RunNewton(int maxIterations)
    {
        bool converged = false;
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            double gain = stalls < StallsBeforeScoring ? FindStep(current.NegativeHessian, ridge: 0) : double.NaN;
            bool isScoring = double.IsNaN(gain);
            if (isScoring)
            {
                likelihood.ExpectedInformation(current.Point, information);
                gain = FindScoringStep();
            }

            converged = IsSmall(gain);
            if (gain < Tolerance || stalls > MostStalls)
            {
                break;
            }

            if (LineSearch(gain))
            {
                MoveToTrial();
            }
            else if (isScoring)
            {
                break;
            }
        }

        return converged;
    }

    /// <summary>
    /// Scoring with BFGS updates. An updated matrix may be far too large, and so promise too little; the search
    /// therefore ends only on a matrix that is freshly computed. Returns whether it converged.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RunScoring(int maxIterations)
    {
        bool converged = false;
        bool isFresh = true;
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            if (isFresh)
            {
                likelihood.ExpectedInformation(current.Point, information);
            }

            double gain = FindScoringStep();
            converged = isFresh && IsSmall(gain);
            if (isFresh && (gain < ScoringTolerance || stalls > MostStalls))
            {
                break;
            }

            if (LineSearch(gain))
            {
                isFresh = stalls > MostStalls || !UpdateInformation();
                MoveToTrial();
            }
            else if (isFresh)
            {
                break;
            }
            else
            {
                isFresh = true;
            }
        }

        return converged;
    }

    private bool IsSmall(double gain) => gain < LooseTolerance + (LooseNoiseMultiple * Noise);

    private double FindStep(double[,] curvature, double ridge) =>
        step.Find(current.Point, current.Gradient, curvature, heldCount, ridge);

    /// <summary>
    /// Finds the step for <see cref="information"/>, with the least ridge that makes it positive definite. Returns the
    /// gain, or NaN where no ridge does.
    /// </summary>
    private double FindScoringStep()
    {
        for (double ridge = 0; ridge < MostRidge; ridge = Math.Max(LeastRidge, RidgeGrowth * ridge))
        {
            double gain = FindStep(information, ridge);
            if (!double.IsNaN(gain))
            {
                return gain;
            }
        }

        return double.NaN;
    }

    /// <summary>Whether the step leads to an acceptable <see cref="trial"/>. Keeps the count of stalls.</summary>
    private bool LineSearch(double gain)
    {
        if (!(gain >= Tolerance && Backtrack(gain)))
        {
            stalls = Math.Max(StallsBeforeScoring, stalls + 1);
            return false;
        }

        bool roseClearly = trial.Value - current.Value > StallNoiseMultiple * Noise;
        stalls = roseClearly ? 0 : stalls + 1;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Backtrack(double gain)
    {
        double noise = Noise;
        double[] from = current.Point;
        double[] target = step.Target;
        var search = new ArmijoSearch(-current.Value, gain, firstStep: 1, LeastShare, noise);
        do
        {
            // A whole step lands on the target itself, so that a coordinate can lie exactly on its bound.
            for (int i = 0; i < from.Length; i++)
            {
                trial.Point[i] = search.Step == 1 ? target[i] : from[i] + (search.Step * (target[i] - from[i]));
            }

            Evaluate(trial);
            if (search.Accepts(-trial.Value))
            {
                return true;
            }

            search.Shorten(-trial.Value);
        } while (search.LinearFall > noise && search.Step > ShortestStep);

        return false;
    }

    private bool UpdateInformation() =>
        bfgs.Update(information, current.Point, trial.Point, current.Gradient, trial.Gradient);

    private void MoveToTrial() => (current, trial) = (trial, current);

    private void Evaluate(Iterate iterate) =>
        iterate.Value = likelihood.Evaluate(iterate.Point, iterate.Gradient, iterate.NegativeHessian);

    /// <summary>A point with the log-likelihood and its derivatives there.</summary>
    private sealed class Iterate(int size)
    {
        public double[] Point { get; } = new double[size];

        public double Value { get; set; }

        public double[] Gradient { get; } = new double[size];

        public double[,] NegativeHessian { get; } = new double[size, size];
    }
}
