using Backshift.Arima;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Arima;

public class GapFilterTests
{
    private static readonly int[] Holes = [20, 31, 32, 33, 34, 35, 36, 37, 38, 39, 60, 67, 74, 118];

    public static TheoryData<int[], double[], int[]> Models =>
        new()
        {
            { [0, 1, 0, 1], [-0.4, -0.8], [1, 7] },
            { [2, 1, 1, 1], [0.5, 0.2, 0.3, 0.6, -0.4], [] },
            { [1, 0, 1, 0], [0.7, -0.3], [7] },
            { [0, 0, 0, 0], [], [1] },
        };

    [Theory]
    [MemberData(nameof(Models))]
    public void Errors_and_forecasts_are_those_of_the_general_filter(int[] orders, double[] arma, int[] differences)
    {
        var model = new ArimaDynamics(new ArmaStructure(orders, [1, 7]), arma, differences);
        double[] y = WithHoles(Samples.Cumulate(Samples.Arma(120, 1, [], [])), Holes);

        FilterResult general = model.Filter(y)!;
        FilterResult quick = GapFilter.Filter(model, Gaps.Fill(y, y, period: 7), y, default)!;

        Assert.Equal(general.Innovations.Select(double.IsNaN), quick.Innovations.Select(double.IsNaN));
        Expect.Close(Observed(general.Innovations), Observed(quick.Innovations), 1e-8);
        Expect.Close(Observed(general.Variances), Observed(quick.Variances), 1e-8);
        Expect.Close(general.State.Means(20), quick.State.Means(20), 1e-8);
        Expect.Close(general.State.Variances(20), ArimaState.Load(quick.State.Save()).Variances(20), 1e-8);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Smoothed_values_leave_the_sum_of_squares_of_the_observed(int[] orders, double[] arma, int[] differences)
    {
        var model = new ArimaDynamics(new ArmaStructure(orders, [1, 7]), arma, differences);
        double[] y = WithHoles(Samples.Cumulate(Samples.Arma(120, 2, [], [])), Holes);
        double SumOfSquares(FilterResult result) => result.MeanSquare() * Vectors.CountObserved(result.Innovations);

        double[] smoothed = GapFilter.Smooth(model, Gaps.Fill(y, y, period: 7), y, default)!;

        // Any other values in the gaps would give more.
        Expect.Close(SumOfSquares(model.Filter(y)!), SumOfSquares(model.Filter(smoothed)!), 1e-9);
    }

    [Fact]
    public void Under_a_large_state_old_gaps_give_no_error_and_hardly_move_the_forecast()
    {
        var model = new ArimaDynamics(new ArmaStructure([1, 0, 0, 1], [1, 100]), [0.6, -0.6], [100]);
        double[] y = WithHoles(Samples.Arma(900, 3, [0.6], []), [150, 290, 899 - 97, 898]);

        FilterResult general = model.Filter(y)!;
        FilterResult quick = GapFilter.Filter(model, Gaps.Fill(y, y, period: 100), y, default)!;

        Assert.All([150, 151, 290, 291], row => Assert.True(double.IsNaN(quick.Innovations[row])));
        Expect.Close(general.State.Variances(100), quick.State.Variances(100), 0.01);
        Assert.All(general.State.Means(100).Zip(quick.State.Means(100)), pair =>
            Assert.Equal(pair.First, pair.Second, 0.1)
        );
    }

    [Fact]
    public void Variances_from_a_large_state_are_those_of_filtering_missing_values()
    {
        var model = new ArimaDynamics(new ArmaStructure([1, 1, 1, 1], [1, 70]), [0.6, -0.3, 0.2, -0.9], [1, 70]);
        double[] y = WithHoles(Samples.Arma(220, 4, [0.6], []), [200, 217]);
        ArimaState state = GapFilter.Filter(model, Gaps.Fill(y, y, period: 70), y, default)!.State;

        double[] variances = state.Variances(200);

        foreach (int skipped in (int[])[0, 1, 50, 69, 199])
        {
            Expect.Close(state.Append(Vectors.Filled(skipped, double.NaN)).Variances(1)[0], variances[skipped], 1e-9);
        }
    }

    [Fact]
    public void A_season_on_a_line_is_filled_exactly()
    {
        double[] whole = [.. Enumerable.Range(0, 120).Select(t => 50 + (0.3 * t) + Math.Pow(t % 7, 2))];
        double[] y = WithHoles(whole, [0, 1, .. Holes, 119]);

        Expect.Close(whole, Gaps.Fill(y, y, period: 7), 1e-12);
    }

    private static double[] WithHoles(double[] values, int[] holes) =>
        [.. values.Select((value, t) => holes.Contains(t) ? double.NaN : value)];

    private static double[] Observed(double[] values) => Array.FindAll(values, value => !double.IsNaN(value));
}
