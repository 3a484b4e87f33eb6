using Backshift.Forecasting;
using Backshift.Numerics;
using Backshift.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Backshift.Tests.Forecasting;

public sealed class NormalMixtureTests
{
    [Theory]
    [InlineData(-1.96)]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2.5)]
    public void Quantiles_invert_the_distribution_of_the_mixture(double z)
    {
        MixturePart[] parts =
        [
            new(Weight: 0.5, Mean: 10, Deviation: 2, InLogs: false),
            new(Weight: 0.3, Mean: 2.5, Deviation: 0.4, InLogs: true),
            new(Weight: 0.2, Mean: 3, Deviation: 30, InLogs: true),
        ];

        double x = new NormalMixture([.. parts]).Quantile(z);

        double ProbabilityBelow(MixturePart part) =>
            Normal.CDF(part.Mean, part.Deviation, part.InLogs ? Math.Log(x) : x);
        Expect.Close(Tails.Normal(-z), parts.Sum(part => part.Weight * ProbabilityBelow(part)), 1e-8);
    }
}
