using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>The warnings of a state-space fit, and the caveats of its system's parameters.</summary>
internal static class StateSpaceWarnings
{
    /// <summary>A correlation larger than this is at the boundary of its range.</summary>
    private const double BoundaryCorrelation = 0.999;

    /// <summary>
    /// A shorter sample is small. In simulations the 95% intervals of the variances cover 83% at 50 observations, and
    /// come near their level at 200.
    /// </summary>
    private const int AdequateSample = 80;

    public static Warning NotConverged() =>
        new(
            WarningCode.NotConverged,
            "The search stopped before it reached a maximum. "
                + "Fix a parameter, or give starting values of the right size."
        );

    public static bool IsAtBoundary(SystemParameter parameter, double estimate) =>
        parameter.Kind switch
        {
            ParameterKind.Variance => estimate == 0,
            ParameterKind.Correlation => Math.Abs(estimate) > BoundaryCorrelation,
            _ => false,
        };

    /// <summary>Why a parameter at its boundary has no standard error.</summary>
    public static string BoundaryCaveat(SystemParameter parameter) =>
        parameter.IsVariance ? "at zero" : "at the boundary";

    public static Warning Boundary(SystemParameter parameter)
    {
        string name = Wording.Quote(parameter.Name);
        string message = parameter.IsVariance
            ? $"{name} is zero: that part has no shocks. "
                + "It has no standard error, and the usual tests of it do not hold."
            : $"{name} is at the edge of (-1, 1). "
                + "It has no standard error, and the state that it governs may need a unit root and a diffuse start.";
        return new Warning(WarningCode.Boundary, message);
    }

    /// <summary>A warning if the sample leaves some of the diffuse directions unidentified.</summary>
    public static Warning[] Unidentified(int diffuseRank, Design design, int observationsInLikelihood)
    {
        // Each observation that the likelihood leaves out has identified one direction.
        int diffuseObservations = Vectors.CountObserved(design.Response) - observationsInLikelihood;
        int unidentified = diffuseRank - diffuseObservations;
        if (unidentified <= 0)
        {
            return [];
        }

        string message =
            $"The observations never pin down {Wording.Count(unidentified, "direction")} of the diffuse state, "
            + "so the states and forecasts that depend on them are left empty.";
        return [new Warning(WarningCode.NotIdentified, message)];
    }

    public static Warning[] SmallSample(int observations)
    {
        if (observations >= AdequateSample)
        {
            return [];
        }

        string message =
            $"With only {Wording.Count(observations, "observation")}, "
            + "the intervals of the variances and of the smoothed states are too narrow.";
        return [new Warning(WarningCode.SmallSample, message)];
    }
}
