using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// One local search of a likelihood, with the care that kinks need: an absolute value of the shock, as in EGARCH or the
/// GED, leaves the likelihood without derivatives in the mean's parameters at some points. An instance is a workspace
/// for one thread.
/// </summary>
internal sealed class GarchOptimizer
{
    private const int MostIterations = 300;

    // The searches that follow on a kink start near its maximum, and so are shorter.
    private const int MostIterationsGivenMean = 60;
    private const int MostIterationsAfterRelease = 30;

    /// <summary>On a kink, searches with the mean held and with it free alternate at most this often.</summary>
    private const int MostRounds = 4;

    /// <summary>A rise in the log-likelihood that is not worth another round.</summary>
    private const double NegligibleRise = 1e-6;

    /// <summary>The step of the central differences, in standard errors, where the likelihood is smooth.</summary>
    private const double SmoothStep = 1e-3;

    /// <summary>
    /// The same across kinks, where a short step would measure only the one that the maximum happens to sit on.
    /// </summary>
    private const double KinkedStep = 1;

    private readonly GarchSpecification model;
    private readonly MappedLikelihood objective;
    private readonly BoundedMaximizer maximizer;

    public GarchOptimizer(GarchLikelihood likelihood, ParameterMapping mapping, CancellationToken cancellation)
    {
        model = likelihood.Model;
        Mapping = mapping;
        objective = new MappedLikelihood(likelihood, mapping, cancellation);
        maximizer = new BoundedMaximizer(objective);
    }

    public ParameterMapping Mapping { get; }

    /// <summary>
    /// The local maximum above some parameters; its value is minus infinity where they are infeasible.
    /// </summary>
    public BoundedMaximum Maximize(double[] start)
    {
        BoundedMaximum maximum = maximizer.Maximize(Mapping.ToPoint(start), MostIterations);
        if (model.IsSmooth)
        {
            return maximum;
        }

        // The gradient is not zero at a maximum on a kink. So the search has converged once it does so with the mean
        // held, and that gains nothing more on the search of all the parameters.
        for (int round = 0; round < MostRounds && !maximum.Converged && double.IsFinite(maximum.Value); round++)
        {
            BoundedMaximum givenMean = maximizer.Maximize(
                maximum.Point,
                MostIterationsGivenMean,
                holdFirst: model.Omega
            );
            if (!givenMean.Converged || givenMean.Value - maximum.Value < NegligibleRise)
            {
                return givenMean;
            }

            maximum = maximizer.Maximize(givenMean.Point, MostIterationsAfterRelease);
        }

        return maximum;
    }

    /// <summary>
    /// One step of the method of scoring, shortened only if it would leave the box or lower the likelihood.
    /// </summary>
    public BoundedMaximum ScoringStep(double[] start) =>
        maximizer.Maximize(Mapping.ToPoint(start), maxIterations: 1) with
        {
            Converged = true,
        };

    /// <summary>Minus the Hessian in the coordinates, by central differences of the analytic gradient.</summary>
    public double[,] NegativeHessian(double[] point, bool[] held)
    {
        int size = point.Length;
        var unusedHessian = new double[size, size];
        double[] Gradient(double[] at)
        {
            var gradient = new double[size];
            double value = objective.Evaluate(at, gradient, unusedHessian);
            return double.IsFinite(value) ? gradient : Vectors.Filled(size, double.NaN);
        }

        double[][] columns = Derivatives.Jacobian(Gradient, point, DifferenceSteps(point, held));
        return Matrices.Create(size, size, (i, j) => -columns[Math.Min(i, j)][Math.Max(i, j)]);
    }

    private double[] DifferenceSteps(double[] point, bool[] held)
    {
        var information = new double[point.Length, point.Length];
        objective.ExpectedInformation(point, information);
        var steps = new double[point.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            if (!held[i] && information[i, i] > 0)
            {
                bool hasKinks = i < model.Omega && !model.IsSmooth;
                steps[i] = (hasKinks ? KinkedStep : SmoothStep) / Math.Sqrt(information[i, i]);
            }
        }

        return steps;
    }
}
