using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Validation;

/// <summary>Samples from the plain recursions of the textbooks. None uses the library's simulators, so a fault there cannot cancel one in an estimator.</summary>
internal sealed class Draws(long seed)
{
    private const int BurnIn = 100;
    private readonly SeededRandom random = new(seed);

    public static double[] Cumulated(double[] steps) => Filtered(steps, 1);

    /// <summary>y(t) = phi y(t - 1) + input(t), from zero.</summary>
    public static double[] Filtered(double[] input, double phi)
    {
        double level = 0;
        return Array.ConvertAll(input, value => level = (phi * level) + value);
    }

    public static double[] Each(int length, Func<int, double> value) => [.. Enumerable.Range(0, length).Select(value)];

    public static Table Table(params (string Name, double[] Values)[] columns) => new(TimeIndex.Count(columns[0].Values.Length), columns);

    public double[] Normals(int length) => random.Normals(length);

    /// <summary>A seed for a simulation inside the library.</summary>
    public long Seed() => random.Index(int.MaxValue);

    /// <summary>Student's t, scaled to a variance of 1.</summary>
    public double Student(int degrees)
    {
        double squares = 0;
        for (int i = 0; i < degrees; i++)
        {
            squares += Math.Pow(random.Normal(), 2);
        }

        return random.Normal() * Math.Sqrt((degrees - 2) / squares);
    }

    /// <summary>An exponential less its mean: skewed, with a variance of 1.</summary>
    public double Skewed() => -Math.Log(random.Uniform()) - 1;

    /// <summary>A stationary ARMA(1,1) of mean zero, with standard normal shocks unless others are given.</summary>
    public double[] Arma(int length, double phi, double theta = 0, Func<double>? shock = null)
    {
        double[] e = shock is null ? Normals(length + BurnIn + 1) : Each(length + BurnIn + 1, _ => shock());
        return Filtered(Each(length + BurnIn, t => e[t + 1] + (theta * e[t])), phi)[BurnIn..];
    }

    /// <summary>A GJR-GARCH(1,1) of mean zero, with its conditional variances.</summary>
    public (double[] Values, double[] Variances) Garch(int length, double omega, double alpha, double beta, double gamma = 0, Func<double>? shock = null)
    {
        double[] e = new double[length + BurnIn], h = new double[length + BurnIn];
        double next = omega / (1 - alpha - beta - (gamma / 2));
        for (int t = 0; t < e.Length; t++)
        {
            (h[t], e[t]) = (next, Math.Sqrt(next) * (shock?.Invoke() ?? random.Normal()));
            next = omega + ((alpha + (e[t] < 0 ? gamma : 0)) * e[t] * e[t]) + (beta * next);
        }

        return (e[BurnIn..], h[BurnIn..]);
    }

    /// <summary>Exact fractional noise, by Hosking's recursion: its partial autocorrelations are d / (t - d).</summary>
    public double[] Fractional(int length, double d)
    {
        // The predictor of x(t) weights x(t - j) by -pi(j) g(t - j) / g(t), where pi expands (1 - L)^d and g(k) = Gamma(k - d + 1) / k!.
        double[] x = new double[length], weighted = new double[length], pi = new double[length];
        double g = 1, variance = MathNet.Numerics.SpecialFunctions.Gamma(1 - (2 * d)) / Math.Pow(MathNet.Numerics.SpecialFunctions.Gamma(1 - d), 2);
        for (int t = 0; t < length; t++)
        {
            double prediction = 0;
            if (t > 0)
            {
                pi[t] = (t == 1 ? 1 : pi[t - 1]) * (t - 1 - d) / t;
                g *= (t - d) / t;
                variance *= 1 - Math.Pow(d / (t - d), 2);
                for (int j = 1; j <= t; j++)
                {
                    prediction -= pi[j] * weighted[t - j];
                }
            }

            x[t] = (prediction / g) + (Math.Sqrt(variance) * random.Normal());
            weighted[t] = g * x[t];
        }

        return x;
    }
}
