using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// The values c of a function of the coefficients at which twice the fall in the log-likelihood, maximised with the
/// function held at c, is below the chi-square(1) quantile. It need not be symmetric, and does not depend on how the
/// model is parametrised.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<ProfileInterval>))]
public sealed class ProfileInterval : IDescribable
{
    /// <summary>Where there is no standard error, this share of the estimate's size sets the first step.</summary>
    private const double FallbackShare = 1.0 / 16;

    internal ProfileInterval(Fit fit, CoefficientFunction function, double level, CancellationToken cancellation)
    {
        fit.RequireEstimable(function);
        Name = function.Text;
        Estimate = function.Value(fit.Estimation.Values);
        double standardError = Coefficient.StandardErrorOf(fit.CovarianceOf([function])[0, 0]);
        if (double.IsNaN(standardError))
        {
            standardError = FallbackShare * Vectors.Unit([Estimate]);
        }

        // The limits of the Wald interval are the first guesses.
        double critical = Tails.NormalQuantile(0.5 + (level / 200));
        var search = new ProfileSearch(fit, function, critical, cancellation);
        double lower = search.FindLimit(step: -critical * standardError);
        double upper = search.FindLimit(step: critical * standardError);
        Interval = new Interval(level, lower, upper);
        Warnings = [.. RobustnessWarnings(fit), .. search.Warnings.Distinct()];
    }

    /// <summary>The coefficient or expression.</summary>
    public string Name { get; }

    /// <summary>Its value at the estimates.</summary>
    public double Estimate { get; }

    /// <summary>
    /// The limits. One is the boundary of the parameter space, or infinite, with a warning, where the likelihood does
    /// not fall far enough.
    /// </summary>
    public Interval Interval { get; }

    /// <summary>Reasons to doubt the interval.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <inheritdoc/>
    public Description Describe()
    {
        TableColumn[] columns =
        [
            TableColumn.Names("name", _ => Name),
            new("estimate", "estimate", _ => Estimate),
            new("level", "level", _ => Interval.Level),
            new("lower", "lower", _ => Interval.Lower),
            new("upper", "upper", _ => Interval.Upper),
        ];
        var table = new TableSection("profile", "Profile-likelihood intervals", RowCount: 1, columns);
        return new Description("Profile interval", [table], Warnings);
    }

    /// <summary>The interval as a line of a table.</summary>
    public override string ToString() => Describe().ToString();

    private static Warning[] RobustnessWarnings(Fit fit)
    {
        if (!fit.IsRobust)
        {
            return [];
        }

        string text =
            "A profile interval holds only if the likelihood is right, "
            + $"which {Wording.Kebab(fit.Covariance.Kind)} standard errors do not assume.";
        return [new Warning(WarningCode.InvalidTest, text)];
    }
}
