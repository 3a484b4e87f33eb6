using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>One estimate with its uncertainty. Where there is no standard error it is NaN, and <see cref="Caveat"/> says why.</summary>
public sealed class Coefficient
{
    internal Coefficient(string name, double estimate, double standardError, double? degreesOfFreedom, string? caveat = null)
    {
        Name = name;
        Estimate = estimate;
        StandardError = standardError;
        DegreesOfFreedom = degreesOfFreedom;
        Caveat = caveat;
    }

    /// <summary>The name, such as ar1, const or log(gdp).</summary>
    public string Name { get; }

    /// <summary>The estimate, in the units of the data.</summary>
    public double Estimate { get; }

    /// <summary>The standard error under the fit's covariance.</summary>
    public double StandardError { get; }

    /// <summary>Why the standard error is absent or cannot be trusted; null where it is sound.</summary>
    public string? Caveat { get; }

    /// <summary>The estimate over its standard error.</summary>
    public double Statistic => Estimate / StandardError;

    /// <summary>The two-sided p-value of a zero coefficient: Student's t after least squares, and normal otherwise.</summary>
    /// <remarks>The t has G - 1 degrees of freedom with G clusters, and T - 1 with Driscoll and Kraay's T periods.</remarks>
    public double PValue => double.IsNaN(Statistic) ? double.NaN : 2 * (DegreesOfFreedom is { } df ? Tails.StudentT(Math.Abs(Statistic), df) : Tails.Normal(Math.Abs(Statistic)));

    /// <summary>The degrees of freedom of <see cref="Statistic"/>; null where it is normal.</summary>
    internal double? DegreesOfFreedom { get; }

    /// <summary>The confidence interval, from the same distribution as the p-value.</summary>
    /// <param name="level">In per cent, or as a share below 1.</param>
    public Interval ConfidenceInterval(double level = 95)
    {
        double percent = Interval.Percent(level), probability = 0.5 + (percent / 200);
        double margin = StandardError * (DegreesOfFreedom is { } df ? Tails.StudentTQuantile(probability, df) : Tails.NormalQuantile(probability));
        return new Interval(percent, Estimate - margin, Estimate + margin);
    }

    /// <summary>The name, estimate and standard error.</summary>
    public override string ToString() => $"{Name} = {Wording.Number(Estimate)} ({Wording.Number(StandardError)})";
}
