using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// An outermost log, sqrt or boxcox of the response, which forecasts undo. All are powers: z = (y^lambda - 1) / lambda,
/// log y at zero, and plain y^lambda where the transform is not <paramref name="Shifted"/>.
/// </summary>
internal sealed record ResponseTransform(double Lambda, bool Shifted)
{
    /// <summary>The step of the integral for a mean, in standard deviations.</summary>
    private const double Step = 0.05;

    /// <summary>This many steps reach ten standard deviations, beyond which the density adds nothing.</summary>
    private const int StepsEachSide = 200;

    public static ResponseTransform None { get; } = new(1, Shifted: false);

    public static ResponseTransform Log { get; } = new(0, Shifted: true);

    private bool IsLog => Lambda == 0;

    private bool IsNone => Lambda == 1 && !Shifted;

    public static ResponseTransform Of(Expression response) =>
        response.Bare is Call call ? call.Definition.Transform(call) : None;

    /// <summary>The expression inside the transform.</summary>
    public static Expression Inside(Expression response) =>
        Of(response).IsNone ? response : ((Call)response.Bare).Arguments[0];

    public double Apply(double y)
    {
        if (IsLog)
        {
            return Math.Log(y);
        }

        if (Shifted)
        {
            return (Math.Pow(y, Lambda) - 1) / Lambda;
        }

        // The square root is the only plain power besides 1.
        return IsNone ? y : Math.Sqrt(y);
    }

    /// <summary>
    /// The inverse, which keeps order: below the transform's range it is zero, and above it (a negative lambda)
    /// infinite.
    /// </summary>
    public double Undo(double z)
    {
        if (IsLog)
        {
            return Math.Exp(z);
        }

        if (IsNone)
        {
            return z;
        }

        double power = Shifted ? 1 + (Lambda * z) : z;
        return Math.Pow(Math.Max(0, power), 1 / Lambda);
    }

    /// <summary>
    /// The mean of the inverse of a normal variable. A negative lambda has none, and gets the usual second-order
    /// approximation.
    /// </summary>
    public double Mean(double mean, double variance)
    {
        if (IsLog)
        {
            return Math.Exp(mean + (variance / 2));
        }

        if (IsNone || variance == 0)
        {
            return Undo(mean);
        }

        if (Lambda < 0)
        {
            double correction = variance * (1 - Lambda) / (2 * Math.Pow(1 + (Lambda * mean), 2));
            return Undo(mean) * (1 + correction);
        }

        return IntegratedMean(mean, Math.Sqrt(variance));
    }

    /// <summary>By the trapezoid rule, which is all but exact for a smooth function under a normal density.</summary>
    private double IntegratedMean(double mean, double deviation)
    {
        double sum = 0;
        for (int i = -StepsEachSide; i <= StepsEachSide; i++)
        {
            sum += Undo(mean + (deviation * i * Step)) * Tails.NormalDensity(i * Step);
        }

        return sum * Step;
    }
}
