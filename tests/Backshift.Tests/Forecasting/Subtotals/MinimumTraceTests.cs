using Backshift.Forecasting;
using Backshift.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Forecasting;

public sealed class MinimumTraceTests
{
    private static readonly ValueRange NotNegative = new(0, double.PositiveInfinity);

    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(2, 1e-3)]
    [InlineData(3, 1e3)]
    public void It_agrees_with_the_dense_formula(int seed, double varianceOfSums)
    {
        (BaseMean[] series, (int[] Members, BaseMean Base)[] sums) = Crossed(
            seed,
            ValueRange.Unbounded,
            varianceOfSums
        );

        (double[] means, bool converged) = MinimumTrace.Reconcile(series, sums, CancellationToken.None);

        // Wickramasuriya, Athanasopoulos and Hyndman (2019): (S' W^-1 S)^-1 S' W^-1 y.
        BaseMean[] all = [.. series, .. sums.Select(sum => sum.Base)];
        bool Holds(int row, int i) => row < series.Length ? row == i : sums[row - series.Length].Members.Contains(i);
        Matrix<double> summing = Matrix<double>.Build.Dense(all.Length, series.Length, (row, i) =>
            Holds(row, i) ? 1 : 0
        );
        Matrix<double> weighted = summing.Transpose().MapIndexed((_, row, value) => value / all[row].Variance);
        Vector<double> forecasts = Vector<double>.Build.Dense(all.Length, row => all[row].Mean);
        Vector<double> dense = (weighted * summing).Solve(weighted * forecasts);
        Assert.True(converged);
        Assert.All(means, (mean, i) => Assert.Equal(dense[i], mean, 1e-6 * Math.Sqrt(series[i].Variance)));
    }

    [Theory]
    [InlineData(4, 1.0)]
    [InlineData(5, 1e-4)]
    public void Within_bounds_it_meets_the_conditions_of_a_minimum(int seed, double varianceOfSums)
    {
        var range = new ValueRange(0, 150);
        (BaseMean[] series, (int[] Members, BaseMean Base)[] sums) = Crossed(seed, range, varianceOfSums);

        (double[] means, bool converged) = MinimumTrace.Reconcile(series, sums, CancellationToken.None);

        Assert.True(converged);
        Assert.Contains(0, means);
        Assert.Contains(range.Upper, means);
        for (int i = 0; i < means.Length; i++)
        {
            double OfSum((int[] Members, BaseMean Base) sum) =>
                (sum.Members.Sum(j => means[j]) - sum.Base.Mean) / sum.Base.Variance;
            double own = (means[i] - series[i].Mean) / series[i].Variance;
            double slope = own + sums.Where(sum => sum.Members.Contains(i)).Sum(OfSum);
            Assert.Equal(means[i], range.Clamp(means[i] - (series[i].Variance * slope)), 1e-2);
        }
    }

    [Fact]
    public void What_is_certain_stays_and_a_sum_with_no_forecast_has_no_say()
    {
        BaseMean[] series = [new(0, 0, NotNegative), new(10, 1, NotNegative), new(20, 3, NotNegative)];
        (int[], BaseMean)[] sums =
        [
            ([0, 1, 2], new(38, 4, default)),
            ([1, 2], new(0, double.PositiveInfinity, default)),
        ];

        (double[] means, _) = MinimumTrace.Reconcile(series, sums, CancellationToken.None);

        Assert.Equal([0, 11, 23], means.Select(mean => Math.Round(mean, 9)));
    }

    /// <summary>A table of 3 by 4 by 5 series of very different sizes, and all its margins.</summary>
    private static (BaseMean[], (int[], BaseMean)[]) Crossed(int seed, ValueRange range, double varianceOfSums)
    {
        var random = new SeededRandom(seed);
        int[] places = [.. Enumerable.Range(0, 60)];
        BaseMean Series(int _) =>
            new(range.Clamp(Math.Exp(3 + (2 * random.Normal()))), Math.Exp(3 + (2 * random.Normal())), range);
        BaseMean[] series = Array.ConvertAll(places, Series);
        (int, int, int) KeyOf(int i, int level) =>
            ((level & 1) * (i % 3), (level & 2) * (i % 4), (level & 4) * (i % 5));
        (int[], BaseMean) Sum(IEnumerable<int> members)
        {
            double mean = members.Sum(i => series[i].Mean) * (1 + (0.3 * random.Normal()));
            double variance = varianceOfSums * members.Sum(i => series[i].Variance);
            return ([.. members], new BaseMean(mean, variance, ValueRange.Unbounded));
        }

        var groups = Enumerable.Range(0, 7).SelectMany(level => places.GroupBy(i => KeyOf(i, level)));
        return (series, [.. groups.Select(Sum)]);
    }
}
