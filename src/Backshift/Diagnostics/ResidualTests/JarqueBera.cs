using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Jarque and Bera's (1987) test of normality: n (S^2 / 6 + (K - 3)^2 / 24), for skewness S and kurtosis K.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<JarqueBera>))]
public sealed record JarqueBera : SeriesTest
{
    private const string Name = "jarque-bera";

    internal override Finding Finding => Finding.NonNormality;

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        int n = Vectors.CountObserved(values);
        RequireObservations(Name, needed: 4, n);

        double[] centered = Vectors.Centered(values);
        double variance = 0;
        double thirdMoment = 0;
        double fourthMoment = 0;
        foreach (double deviation in Vectors.Scaled(centered, 1 / Vectors.Unit(centered)))
        {
            double square = deviation * deviation;
            variance += square / n;
            thirdMoment += square * deviation / n;
            fourthMoment += square * square / n;
        }

        if (!(variance > 0))
        {
            return TestResult.Undefined(Name, "the values do not vary");
        }

        double skewness = thirdMoment / Math.Pow(variance, 1.5);
        double excessKurtosis = (fourthMoment / (variance * variance)) - 3;
        double statistic = n * ((skewness * skewness / 6) + (excessKurtosis * excessKurtosis / 24));
        return TestResult.ChiSquare(Name, statistic, degrees: 2, "non-normality");
    }
}
