using Backshift.Forecasting;
using MathNet.Numerics.Distributions;

namespace Backshift.Tests.Forecasting;

public sealed class DemandDistributionTests
{
    [Theory]
    [InlineData(false, 0.3, 1.01)]
    [InlineData(false, 6, 4)]
    [InlineData(true, 2.5, 3)]
    public void Whole_shapes_agree_with_their_summed_probabilities(bool inLots, double drawMean, double dispersion)
    {
        DemandShape shape = inLots ? DemandShape.Lots : DemandShape.Counts;
        var demand = new DemandDistribution(shape, inLots ? 0.4 : 1, drawMean, dispersion);
        double Expect(Func<int, double> quantity) =>
            Enumerable.Range(0, 400).Sum(k => Math.Exp(demand.LogLikelihood(k)) * quantity(k));

        Assert.Equal(1, Expect(_ => 1), 1e-9);
        Assert.Equal(demand.Mean, Expect(k => k), 1e-9);
        Assert.Equal(demand.MeanSquare, Expect(k => k * k), 1e-8);
        foreach (double x in new[] { 0.5, 1, 1.5, 2, 7.25 })
        {
            Assert.Equal(Expect(k => k > x ? 1 : 0), demand.Tail(Math.Floor(x)), 1e-9);
            Assert.Equal(Expect(k => Math.Max(0, k - x)), demand.MeanExcess(x), 1e-9);
        }
    }

    [Fact]
    public void Amounts_are_zero_or_a_gamma()
    {
        var demand = new DemandDistribution(DemandShape.Amounts, Chance: 0.25, DrawMean: 6, Dispersion: 2);
        var mixture = new DemandMixture([1], [demand], unit: 10);
        var size = new Gamma(shape: 3, rate: 0.05);

        Assert.Equal(0, mixture.Quantile(0.7));
        Assert.Equal(0.6, size.CumulativeDistribution(mixture.Quantile(0.9)), 1e-9);

        // The mean of the lesser of X and a bound is the area under its tail up to the bound.
        double area = Enumerable.Range(0, 5000).Sum(i => 0.01 * (1 - size.CumulativeDistribution(0.01 * (i + 0.5))));
        Assert.Equal(0.25 * area, mixture.MeanWithin(new ValueRange(0, 50)), 1e-5);
    }
}
