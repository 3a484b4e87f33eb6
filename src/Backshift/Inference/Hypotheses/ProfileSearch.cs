namespace Backshift.Inference;

/// <summary>
/// Finds the limits of a profile interval, where the root of the likelihood ratio reaches its critical value. That root
/// is nearly linear in the value at which the function is held, so secants find a limit in a few searches; bisection
/// takes over where they stall.
/// </summary>
/// <param name="fit">A fit that has a likelihood.</param>
/// <param name="function">The function of its coefficients.</param>
/// <param name="critical">The normal quantile that the root must reach.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class ProfileSearch(
    Fit fit,
    CoefficientFunction function,
    double critical,
    CancellationToken cancellation
)
{
    private const int MostTrials = 300;

    /// <summary>The accuracy of the root, and of a distance.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>A limit that is further away than this many steps is taken to be infinite.</summary>
    private const double Farthest = 1e6;

    /// <summary>
    /// The profile may rise this far above the fit's likelihood through the searches' tolerance alone.
    /// </summary>
    private const double SearchTolerance = 1e-4;

    /// <summary>An extrapolation aims a little beyond the limit, so as to bracket it.</summary>
    private const double Overshoot = 1.01;

    /// <summary>Once the limit is bracketed, one trial in this many is a bisection.</summary>
    private const int BisectionPeriod = 4;

    private readonly ConstrainedSearch search = fit.CreateSearch(cancellation);
    private readonly double estimate = function.Value(fit.Estimation.Values);
    private readonly double unrestricted = fit.Estimation.Likelihood!.Until(cancellation).Value(fit.Estimation.Values);
    private readonly string name = Wording.Quote(function.Text);

    /// <summary>What the searches so far have met, perhaps more than once.</summary>
    public List<Warning> Warnings { get; } = [];

    /// <summary>The limit on one side of the estimate.</summary>
    /// <param name="step">A guess at the limit less the estimate. Distances are in multiples of it.</param>
    public double FindLimit(double step)
    {
        double[] start = fit.Estimation.Values;
        var inside = new Trial(Distance: 0, Root: 0);
        Trial? outside = null;
        double distance = 1;
        bool HasRoom() => distance - inside.Distance > Tolerance && distance < Farthest;
        for (int count = 1; count <= MostTrials && HasRoom(); count++)
        {
            double value = estimate + (distance * step);
            ConstrainedMaximum? maximum = search.MaximizeDirectly(new Constraints([function], [value]), start);
            if (maximum is null)
            {
                // A value that cannot be reached shortens the stride, and is tried again from nearer.
                distance = (inside.Distance + distance) / 2;
                continue;
            }

            var trial = new Trial(distance, RootOfRatio(maximum));
            if (Math.Abs(trial.Root - critical) < Tolerance)
            {
                WarnUnlessConverged(maximum);
                return value;
            }

            double stride = distance - inside.Distance;
            if (trial.Root < critical)
            {
                inside = trial;
                start = maximum.Point;
            }
            else
            {
                outside = trial;
            }

            distance = outside is null
                ? Extrapolate(trial, stride)
                : Interpolate(inside, outside, bisects: count % BisectionPeriod == 0);
        }

        return distance >= Farthest ? InfiniteLimit(step) : LastInside(inside, isBracketed: outside is not null, step);
    }

    private static string Side(double step) => step < 0 ? "lower" : "upper";

    private double RootOfRatio(ConstrainedMaximum maximum)
    {
        if (maximum.Value > unrestricted + SearchTolerance)
        {
            string text =
                $"The profile of {name} rises above the fit's likelihood, "
                + "so the estimates are not the maximum and the interval is too wide.";
            Warnings.Add(new Warning(WarningCode.NotConverged, text));
        }

        return Math.Sqrt(2 * Math.Max(0, unrestricted - maximum.Value));
    }

    /// <summary>
    /// Follows the line through the estimate, but no more than doubles the distance or the last stride.
    /// </summary>
    private double Extrapolate(Trial last, double stride)
    {
        double growth = Math.Clamp(critical / last.Root * Overshoot, Overshoot, 2);
        return Math.Min(last.Distance * growth, last.Distance + (2 * stride));
    }

    private double Interpolate(Trial inside, Trial outside, bool bisects)
    {
        if (bisects)
        {
            return (inside.Distance + outside.Distance) / 2;
        }

        double width = outside.Distance - inside.Distance;
        return inside.Distance + (width * (critical - inside.Root) / (outside.Root - inside.Root));
    }

    private void WarnUnlessConverged(ConstrainedMaximum maximum)
    {
        if (!maximum.Converged)
        {
            string text =
                $"The search at a profile limit of {name} stopped short of a maximum, "
                + "so the interval may be too narrow.";
            Warnings.Add(new Warning(WarningCode.NotConverged, text));
        }
    }

    private double InfiniteLimit(double step)
    {
        string text =
            $"The profile interval of {name} has no {Side(step)} limit: the likelihood never falls far enough.";
        Warnings.Add(new Warning(WarningCode.NotIdentified, text));
        return step * double.PositiveInfinity;
    }

    /// <summary>
    /// The farthest value that is not rejected. With none rejected beyond it, it is the boundary of the range.
    /// </summary>
    private double LastInside(Trial inside, bool isBracketed, double step)
    {
        if (!isBracketed)
        {
            string text =
                $"The {Side(step)} profile limit of {name} is the edge of its range, "
                + "which the likelihood does not rule out.";
            Warnings.Add(new Warning(WarningCode.Boundary, text));
        }

        return estimate + (inside.Distance * step);
    }

    /// <summary>The root of the likelihood ratio with the function held at some distance from its estimate.</summary>
    private sealed record Trial(double Distance, double Root);
}
