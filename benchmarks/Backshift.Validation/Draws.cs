using Backshift.Data;
using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Validation;

/// <summary>A draw of a GARCH process, with the conditional variance of each value.</summary>
internal sealed record GarchSample(double[] Values, double[] Variances);

/// <summary>
/// Samples from the plain recursions of the textbooks. None uses the library's simulators, so a fault there cannot
/// cancel one in an estimator.
/// </summary>
internal sealed class Draws(long seed)
{
    private const int BurnIn = 100;
    private readonly SeededRandom random = new(seed);

    public static double[] Cumulated(double[] steps) => Filtered(steps, phi: 1);

    /// <summary>y(t) = phi y(t - 1) + input(t), from zero.</summary>
    public static double[] Filtered(double[] input, double phi)
    {
        var output = new double[input.Length];
        double previous = 0;
        for (int t = 0; t < input.Length; t++)
        {
            output[t] = (phi * previous) + input[t];
            previous = output[t];
        }

        return output;
    }

    /// <summary>The values of a function at 0, 1, ..., length - 1.</summary>
    public static double[] Each(int length, Func<int, double> value) => [.. Enumerable.Range(0, length).Select(value)];

    public static Table Table(params (string Name, double[] Values)[] columns) =>
        new(TimeIndex.Count(columns[0].Values.Length), columns);

    public double[] Normals(int length) => random.Normals(length);

    /// <summary>A seed for a simulation inside the library.</summary>
    public long Seed() => random.Index(int.MaxValue);

    /// <summary>Student's t, scaled to a variance of 1.</summary>
    public double Student(int degrees)
    {
        double chiSquare = 0;
        for (int i = 0; i < degrees; i++)
        {
            chiSquare += Math.Pow(random.Normal(), 2);
        }

        return random.Normal() * Math.Sqrt((degrees - 2) / chiSquare);
    }

    /// <summary>An exponential less its mean: skewed, with a variance of 1.</summary>
    public double Skewed() => -Math.Log(random.Uniform()) - 1;

    /// <summary>A stationary ARMA(1,1) of mean zero, with standard normal shocks unless others are given.</summary>
    public double[] Arma(int length, double phi, double theta = 0, Func<double>? shock = null)
    {
        int total = length + BurnIn;
        double[] shocks = shock is null ? Normals(total + 1) : Each(total + 1, _ => shock());
        double[] movingAverage = Each(total, t => shocks[t + 1] + (theta * shocks[t]));
        return Filtered(movingAverage, phi)[BurnIn..];
    }

    /// <summary>
    /// A GJR-GARCH(1,1) of mean zero: h(t + 1) = omega + (alpha + gamma [e(t) &lt; 0]) e(t)^2 + beta h(t).
    /// </summary>
    public GarchSample Garch(
        int length,
        double omega,
        double alpha,
        double beta,
        double gamma = 0,
        Func<double>? shock = null
    )
    {
        var values = new double[length + BurnIn];
        var variances = new double[length + BurnIn];
        double variance = omega / (1 - alpha - beta - (gamma / 2));
        for (int t = 0; t < values.Length; t++)
        {
            double standardized = shock?.Invoke() ?? random.Normal();
            variances[t] = variance;
            values[t] = Math.Sqrt(variance) * standardized;

            double impact = values[t] < 0 ? alpha + gamma : alpha;
            variance = omega + (impact * values[t] * values[t]) + (beta * variance);
        }

        return new GarchSample(values[BurnIn..], variances[BurnIn..]);
    }

    /// <summary>
    /// Exact fractional noise, by Hosking's recursion: its partial autocorrelations are d / (t - d). The predictor of
    /// x(t) weights x(t - j) by -pi(j) g(t - j) / g(t), where pi expands (1 - L)^d and g(k) = Gamma(k - d + 1) / k!.
    /// </summary>
    public double[] Fractional(int length, double d)
    {
        var x = new double[length];
        var weighted = new double[length];
        var pi = new double[length];
        pi[0] = 1;
        double g = 1;
        double variance = SpecialFunctions.Gamma(1 - (2 * d)) / Math.Pow(SpecialFunctions.Gamma(1 - d), 2);
        for (int t = 0; t < length; t++)
        {
            if (t > 0)
            {
                pi[t] = pi[t - 1] * (t - 1 - d) / t;
                g *= (t - d) / t;
                variance *= 1 - Math.Pow(d / (t - d), 2);
            }

            double weightedPrediction = 0;
            for (int j = 1; j <= t; j++)
            {
                weightedPrediction -= pi[j] * weighted[t - j];
            }

            x[t] = (weightedPrediction / g) + (Math.Sqrt(variance) * random.Normal());
            weighted[t] = g * x[t];
        }

        return x;
    }
}
