using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// One estimate with its uncertainty. Where there is no standard error it is NaN, and <see cref="Caveat"/> says why.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Coefficient>))]
public sealed class Coefficient
{
    /// <summary>The caveat of an estimate that has no variance, for no reason that is known.</summary>
    internal const string NoStandardError = "no standard error exists";

    private readonly string? caveat;

    internal Coefficient(
        string name,
        double estimate,
        double standardError,
        double? degreesOfFreedom,
        string? caveat = null
    )
    {
        Name = name;
        Estimate = estimate;
        StandardError = standardError;
        DegreesOfFreedom = degreesOfFreedom;
        this.caveat = caveat;
    }

    /// <summary>The name, such as ar1, const or log(gdp).</summary>
    public string Name { get; }

    /// <summary>The estimate, in the units of the data.</summary>
    public double Estimate { get; }

    /// <summary>The standard error under the fit's covariance.</summary>
    public double StandardError { get; }

    /// <summary>Why the standard error is absent or cannot be trusted; null where it is sound.</summary>
    public string? Caveat => IsFixed ? "fixed" : caveat;

    /// <summary>The estimate over its standard error.</summary>
    public double Statistic => Estimate / StandardError;

    /// <summary>
    /// The two-sided p-value of a zero coefficient: Student's t after least squares, and normal otherwise.
    /// </summary>
    /// <remarks>
    /// The t has G - 1 degrees of freedom with G clusters, and T - 1 with Driscoll and Kraay's T periods.
    /// </remarks>
    public double PValue => double.IsNaN(Statistic) ? double.NaN : 2 * UpperTail(Math.Abs(Statistic));

    /// <summary>
    /// The variance inflation factor, 1 / (1 - R^2) for the R^2 of this regressor on the others. It is null for the
    /// constant, for a fixed coefficient, and except after least squares.
    /// </summary>
    /// <remarks>
    /// The regressors are those of the last regression: weighted, transformed, less a panel's effects, or fitted by
    /// instruments. With no constant, that R^2 is about zero.
    /// </remarks>
    public double? VarianceInflation { get; internal init; }

    /// <summary>The degrees of freedom of <see cref="Statistic"/>; null where it is normal.</summary>
    internal double? DegreesOfFreedom { get; }

    /// <summary>Whether the value was given rather than estimated.</summary>
    internal bool IsFixed { get; init; }

    /// <summary>The confidence interval, from the same distribution as the p-value.</summary>
    /// <param name="level">In per cent, or as a share below 1.</param>
    public Interval ConfidenceInterval(double level = 95)
    {
        double percent = Interval.Percent(level);
        double margin = StandardError * Quantile(0.5 + (percent / 200));
        return new Interval(percent, Estimate - margin, Estimate + margin);
    }

    /// <summary>The name, estimate and standard error.</summary>
    public override string ToString() => $"{Name} = {Wording.Number(Estimate)} ({Wording.Number(StandardError)})";

    /// <summary>The root of a variance; NaN where that is not positive and finite.</summary>
    internal static double StandardErrorOf(double variance) =>
        variance > 0 && double.IsFinite(variance) ? Math.Sqrt(variance) : double.NaN;

    private double UpperTail(double ratio) =>
        DegreesOfFreedom is { } degrees ? Tails.StudentT(ratio, degrees) : Tails.Normal(ratio);

    private double Quantile(double probability) =>
        DegreesOfFreedom is { } degrees
            ? Tails.StudentTQuantile(probability, degrees)
            : Tails.NormalQuantile(probability);
}
