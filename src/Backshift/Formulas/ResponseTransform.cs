using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// An outermost log, sqrt or boxcox of the response, which forecasts undo. All are powers: z = (y^lambda - 1) / lambda,
/// log y at zero, and plain y^lambda where the transform is not <paramref name="Shifted"/>.
/// </summary>
internal sealed record ResponseTransform(double Lambda, bool Shifted)
{
    public static ResponseTransform None { get; } = new(1, Shifted: false);

    public static ResponseTransform Log { get; } = new(0, Shifted: true);

    public static ResponseTransform Of(Expression response) => response.Bare switch
    {
        Call { Function: "log" } => Log,
        Call { Function: "sqrt" } => new(0.5, Shifted: false),
        Call { Function: "boxcox", Arguments.Length: 2 } call => new(call.Number(1), Shifted: true),
        _ => None,
    };

    /// <summary>The expression inside the transform.</summary>
    public static Expression Inside(Expression response) => Of(response) == None ? response : ((Call)response.Bare).Arguments[0];

    public double Apply(double y) =>
        Lambda == 0 ? Math.Log(y) : Shifted ? (Math.Pow(y, Lambda) - 1) / Lambda : Lambda == 1 ? y : Math.Sqrt(y);

    /// <summary>The inverse, which keeps order: below the transform's range it is zero, and above it (a negative lambda) infinite.</summary>
    public double Undo(double z) =>
        Lambda == 0 ? Math.Exp(z) : Lambda == 1 && !Shifted ? z : Math.Pow(Math.Max(0, Shifted ? 1 + (Lambda * z) : z), 1 / Lambda);

    /// <summary>The mean of the inverse of a normal variable. A negative lambda has none, and gets the usual second-order approximation.</summary>
    public double Mean(double mean, double variance)
    {
        if (Lambda == 0 || this == None || variance == 0)
        {
            return Undo(Lambda == 0 ? mean + (variance / 2) : mean);
        }

        if (Lambda < 0)
        {
            return Undo(mean) * (1 + (variance * (1 - Lambda) / (2 * Math.Pow(1 + (Lambda * mean), 2))));
        }

        // The trapezoid rule is all but exact for a smooth function under a normal density.
        const double Step = 0.05;
        double sum = 0, deviation = Math.Sqrt(variance);
        for (int i = -200; i <= 200; i++)
        {
            sum += Undo(mean + (deviation * i * Step)) * Tails.NormalDensity(i * Step);
        }

        return sum * Step;
    }
}
