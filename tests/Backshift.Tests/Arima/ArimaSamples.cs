using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Arima;

/// <summary>The series and models that the ARIMA tests share, and short ways to read a fit.</summary>
internal static class ArimaSamples
{
    public static ArimaModel AirlineModel { get; } =
        new(0, 1, 1) { Seasons = [new(0, 1, 1)], Formula = "log(passengers)" };

    /// <summary>120 values of an ARMA(1,1) with ar1 = 0.6, ma1 = 0.3 and a mean of 10.</summary>
    public static double[] Arma11 { get; } = Samples.Arma(120, seed: 1, ar: [0.6], ma: [0.3], mean: 10);

    public static double[] LakeHuron { get; } = Samples.Read("lake-huron")["level"].Array;

    public static double[] Noise(int length, int seed) => new SeededRandom(seed).Normals(length);

    public static double[] Shifted(double[] values, double shift) => [.. values.Select(value => value + shift)];

    /// <summary>A copy in which one value is missing.</summary>
    public static double[] MissingAt(double[] values, int row)
    {
        double[] copy = [.. values];
        copy[row] = double.NaN;
        return copy;
    }

    /// <summary>A series that grows by 5% a period, plus a little noise.</summary>
    public static double[] Explosive(double[] noise) => [.. noise.Select((e, t) => Math.Pow(1.05, t) + (0.1 * e))];

    /// <summary>0, 1, 0, 1 and so on, plus noise of the given size.</summary>
    public static double[] Alternating(double[] noise, double size) =>
        [.. noise.Select((e, t) => (t % 2) + (size * e))];

    public static double[] Estimates(Fit fit) => [.. fit.Coefficients.Select(c => c.Estimate)];

    public static double[] StandardErrors(Fit fit) => [.. fit.Coefficients.Select(c => c.StandardError)];

    public static double[] Ratios(Fit fit) => [.. fit.Coefficients.Select(c => c.Statistic)];

    /// <summary>The model with every coefficient fixed at its estimate in <paramref name="fit"/>.</summary>
    public static ArimaModel FixedAt(ArimaModel model, Fit fit) =>
        model with
        {
            Fixed = fit.Coefficients.ToDictionary(c => c.Name, c => c.Estimate),
        };
}
