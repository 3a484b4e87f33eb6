using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// The values c of a function of the coefficients at which twice the fall in the log-likelihood, maximised with the function held at c,
/// is below the chi-square(1) quantile. It need not be symmetric, and does not depend on how the model is parametrised.
/// </summary>
public sealed class ProfileInterval : IDescribable
{
    private readonly List<Warning> warnings = [];

    internal ProfileInterval(Fit fit, CoefficientFunction function, double level, CancellationToken cancellation)
    {
        fit.RequireEstimable(function);
        Name = function.Text;
        Estimate = function.Value(fit.Estimation.Values);
        if (fit.IsRobust)
        {
            warnings.Add(new(WarningCode.InvalidTest, $"A profile interval holds only if the likelihood is right, which {Wording.Kebab(fit.Covariance.Kind)} standard errors do not assume."));
        }

        double root = Tails.NormalQuantile(0.5 + (level / 200));
        double error = Math.Sqrt(fit.CovarianceOf([function])[0, 0]) is > 0 and < double.PositiveInfinity and var known ? known : Vectors.Unit([Estimate]) / 16;
        ConstrainedSearch search = fit.ConstrainedSearch(cancellation);
        Interval = new Interval(level, Limit(fit.Estimation, search, function, root, -root * error), Limit(fit.Estimation, search, function, root, root * error));
    }

    /// <summary>The coefficient or expression.</summary>
    public string Name { get; }

    /// <summary>Its value at the estimates.</summary>
    public double Estimate { get; }

    /// <summary>The limits. One is the edge of the parameter space, or infinite, with a warning, where the likelihood does not fall far enough.</summary>
    public Interval Interval { get; }

    /// <summary>Reasons to doubt the interval.</summary>
    public IReadOnlyList<Warning> Warnings => [.. warnings.Distinct()];

    /// <inheritdoc/>
    public Description Describe() => new("Profile interval",
    [
        new TableSection("profile", "Profile-likelihood intervals", 1,
        [
            TableColumn.Names("name", _ => Name),
            new("estimate", "estimate", _ => Estimate),
            new("level", "level", _ => Interval.Level),
            new("lower", "lower", _ => Interval.Lower),
            new("upper", "upper", _ => Interval.Upper),
        ]),
    ],
    Warnings);

    /// <summary>The interval as a line of a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>
    /// Solves sqrt(LR) = <paramref name="root"/> in multiples of <paramref name="step"/>. That root is nearly linear, so secants
    /// find it in a few searches; bisection takes over where they stall. A value that cannot be reached shortens the stride, and is tried again from nearer.
    /// </summary>
    private double Limit(Estimation estimation, ConstrainedSearch search, CoefficientFunction function, double root, double step)
    {
        double peak = estimation.Likelihood!.Value(estimation.Values);
        double[] start = estimation.Values;
        (double At, double Root) inside = (0, 0), outside = (double.PositiveInfinity, double.NaN);
        double at = 1;
        for (int iteration = 0; iteration < 300 && at - inside.At > 1e-7 && at < 1e6; iteration++)
        {
            ConstrainedMaximum? maximum = search.Step(new Constraints([function], [Estimate + (at * step)]), start);
            if (maximum is null)
            {
                at = (inside.At + at) / 2;
                continue;
            }

            double found = Math.Sqrt(2 * Math.Max(0, peak - maximum.Value)), stride = at - inside.At;
            if (maximum.Value > peak + 1e-4)
            {
                warnings.Add(new(WarningCode.NotConverged, $"The profile of {Wording.Quote(Name)} rises above the fit's likelihood, so the estimates are not the maximum and the interval is too wide."));
            }

            if (Math.Abs(found - root) < 1e-7)
            {
                if (!maximum.Converged)
                {
                    warnings.Add(new(WarningCode.NotConverged, $"The search at a profile limit of {Wording.Quote(Name)} stopped short of a maximum, so the interval may be too narrow."));
                }

                return Estimate + (at * step);
            }

            (inside, outside, start) = found < root ? ((at, found), outside, maximum.Point) : (inside, (at, found), start);
            at = double.IsInfinity(outside.At) ? Math.Min(at * Math.Clamp(root / found * 1.01, 1.01, 2), at + (2 * stride))
                : iteration % 4 == 3 ? (inside.At + outside.At) / 2
                : inside.At + ((outside.At - inside.At) * (root - inside.Root) / (outside.Root - inside.Root));
        }

        string side = step < 0 ? "lower" : "upper";
        if (at >= 1e6)
        {
            warnings.Add(new(WarningCode.NotIdentified, $"The profile interval of {Wording.Quote(Name)} has no {side} limit: the likelihood never falls far enough."));
            return step * double.PositiveInfinity;
        }

        if (double.IsInfinity(outside.At))
        {
            warnings.Add(new(WarningCode.Boundary, $"The {side} profile limit of {Wording.Quote(Name)} is the edge of its range, which the likelihood does not rule out."));
        }

        return Estimate + (inside.At * step);
    }
}
