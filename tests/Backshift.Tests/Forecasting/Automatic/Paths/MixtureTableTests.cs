using Backshift.Forecasting;

namespace Backshift.Tests.Forecasting;

public sealed class MixtureTableTests
{
    [Theory]
    [InlineData(10, 5, false)]
    [InlineData(1000, 1, false)]
    [InlineData(2, 2, true)]
    [InlineData(600, 1, true)]
    [InlineData(10, 0, false)]
    [InlineData(0, 0, false)]
    public void Each_value_lies_within_a_few_ranks_of_its_exact_quantile(double mean, double deviation, bool inLogs)
    {
        const int Slack = 3;
        const double Rounding = 1e-9;
        var mixture = new NormalMixture([
            new(0.7, Mean: 9, Deviation: 1, InLogs: false),
            new(0.3, mean, deviation, inLogs),
        ]);

        double[] values = MixtureTable.Of(mixture);

        Assert.Equal(values.Order(), values);
        for (int rank = 0; rank < values.Length; rank++)
        {
            double below = 1000 * mixture.Probability(values[rank] - Rounding);
            double upTo = 1000 * mixture.Probability(values[rank] + Rounding);
            Assert.InRange(rank + 0.5, below - Slack, upTo + Slack);
        }
    }

    [Fact]
    public void A_normal_distribution_has_its_own_quantiles()
    {
        double[] values = MixtureTable.Of(new NormalMixture([new(Weight: 1, Mean: 10, Deviation: 2, InLogs: false)]));

        // The standard normal's quantile at 0.9745 is 1.951480.
        Assert.Equal(10 + (2 * 1.95148), values[974], 1e-4);
    }
}
