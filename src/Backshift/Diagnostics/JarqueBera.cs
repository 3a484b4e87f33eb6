using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>Jarque and Bera's test of normality: n (S^2 / 6 + (K - 3)^2 / 24), for skewness S and kurtosis K.</summary>
public sealed record JarqueBera : SeriesTest
{
    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        const string Name = "jarque-bera";
        int n = Vectors.Observed(values);
        RequireObservations(Name, 4, n);
        double[] centered = Vectors.Centered(values);
        double second = 0, third = 0, fourth = 0;
        foreach (double value in Vectors.Scaled(centered, 1 / Vectors.Unit(centered)))
        {
            double square = value * value;
            (second, third, fourth) = (second + (square / n), third + (square * value / n), fourth + (square * square / n));
        }

        double skewness = third / Math.Pow(second, 1.5), excess = (fourth / (second * second)) - 3;
        return second > 0
            ? TestResult.ChiSquare(Name, n * ((skewness * skewness / 6) + (excess * excess / 24)), 2, "non-normality")
            : TestResult.Undefined(Name, "the values do not vary");
    }
}
