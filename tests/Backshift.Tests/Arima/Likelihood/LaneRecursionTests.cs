using System.Runtime.Intrinsics.X86;
using Backshift.Arima;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

/// <summary>The recursion's short cuts, each against a plainer way to the same number.</summary>
public sealed class LaneRecursionTests
{
    /// <summary>Enough passes over a long sample to earn every lag that its short cut needs.</summary>
    private const int WarmUpPasses = 40;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Steps_in_pairs_agree_with_dense_Cholesky_at_odd_and_even_lengths(int seed)
    {
        var model = RandomArma.Draw(seed);
        foreach (int n in new[] { 1, 2, 17, 46, 200 + seed })
        {
            double[] y = Noise(n, seed);
            double constant = n * (Math.Log(2 * Math.PI) + 1) / 2;
            double expected = -DenseArma.LogLikelihood(model.Covariance(n), y) - constant;

            foreach (LaneLikelihood likelihood in EveryWidth(model.Structure, [y]))
            {
                Expect.Close(expected, ValueAt(likelihood, model.Structure, model.Coefficients), 1e-7, 1e-7);
            }
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 2)]
    [InlineData(1, 1)]
    [InlineData(2, 0)]
    [InlineData(2, 1)]
    [InlineData(2, 2)]
    public void A_state_in_registers_agrees_with_dense_Cholesky_before_and_after_it_settles(int p, int q)
    {
        var structure = new ArmaStructure(orders: [p, q], periods: [1]);
        double[] ar = [0.5, -0.3];
        double[] ma = [-0.6, 0.25];
        var model = new RandomArma(structure, [.. ar[..p], .. ma[..q]]);
        foreach (int n in new[] { 1, 9, 120 })
        {
            double[] y = Noise(n, seed: n);
            double constant = n * (Math.Log(2 * Math.PI) + 1) / 2;
            double expected = -DenseArma.LogLikelihood(model.Covariance(n), y) - constant;

            foreach (LaneLikelihood likelihood in EveryWidth(structure, [y]))
            {
                Expect.Close(expected, ValueAt(likelihood, structure, model.Coefficients), 1e-9, 1e-9);
            }
        }
    }

    [Theory]
    [InlineData(new[] { 2, 2 }, new[] { 1 }, new[] { 1.2, -0.8, -0.6, 0.9 })]
    [InlineData(new[] { 0, 0, 1, 1 }, new[] { 1, 2 }, new[] { 0.7, -0.5 })]
    [InlineData(new[] { 0, 1, 0, 1 }, new[] { 1, 12 }, new[] { -0.4, -0.9 })]
    public void Each_lane_gives_the_likelihood_of_its_own_point_however_many_are_read(
        int[] orders,
        int[] periods,
        double[] coefficients
    )
    {
        const int N = 41;
        var structure = new ArmaStructure(orders, periods);
        double[] y = Noise(N, seed: 1);
        double constant = N * (Math.Log(2 * Math.PI) + 1) / 2;
        RandomArma[] models =
        [
            .. Enumerable.Range(1, 8).Select(i => new RandomArma(structure, Vectors.Scaled(coefficients, i / 8.0))),
        ];
        double[] expected = [.. models.Select(model => -DenseArma.LogLikelihood(model.Covariance(N), y) - constant)];

        foreach (LaneLikelihood likelihood in EveryWidth(structure, [y]))
        {
            for (int lanes = 1; lanes <= likelihood.Width; lanes++)
            {
                likelihood.Fill(coefficients);
                likelihood.Set(lanes - 1, models[lanes - 1].Coefficients);

                likelihood.Evaluate(structure, lanes);

                Expect.Close(expected[lanes - 1], likelihood.Value(lanes - 1), 1e-9, 1e-9);
            }
        }
    }

    [Theory]
    [InlineData(0.6, 0.5)]
    [InlineData(-0.6, 0.5)]
    [InlineData(0, -1.1)]
    [InlineData(0, 1.2)]
    [InlineData(3, -1.5)]
    [InlineData(0.5, 0.5)]
    public void A_small_state_has_no_likelihood_outside_the_triangle_of_stationarity(double ar1, double ar2)
    {
        var structure = new ArmaStructure(orders: [2, 1], periods: [1]);

        foreach (LaneLikelihood likelihood in EveryWidth(structure, [Noise(30, seed: 1)]))
        {
            Assert.True(double.IsNaN(ValueAt(likelihood, structure, [ar1, ar2, 0.3])));
            Assert.True(double.IsNaN(likelihood.Conditioning(0)));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Vectors_of_32_digits_agree_with_one_lane_of_them_where_doubles_fail(int maOrder)
    {
        Assert.SkipUnless(Fma.IsSupported, "These vectors are used only where the multiply-add is fused.");
        var structure = new ArmaStructure(orders: [2, maOrder], periods: [1]);
        double[][] columns = [Noise(75, seed: 1)];
        double[] ma = [-1.5, 0.6, 0.05];
        double[] WithDoubleRoot(double root) => [2 * root, -root * root, .. ma[..maOrder]];
        LaneLikelihood oneLane = Extended<ExtendedLane>(structure, columns);
        LaneLikelihood[] vectors =
        [
            Extended<ExtendedLanes<Lanes256>>(structure, columns),
            Extended<ExtendedLanes<Lanes512>>(structure, columns),
        ];

        foreach (LaneLikelihood likelihood in vectors)
        {
            // Lane 0 is not stationary, and the others are each at their own distance from the boundary.
            double[][] points =
            [
                .. Enumerable.Range(0, likelihood.Width).Select(i => WithDoubleRoot(1.00001 - (2e-5 * i))),
            ];
            for (int lane = 0; lane < points.Length; lane++)
            {
                likelihood.Set(lane, points[lane]);
            }

            likelihood.Evaluate(structure);

            Assert.True(double.IsNaN(likelihood.Value(0)));
            for (int lane = 1; lane < points.Length; lane++)
            {
                Expect.Close(ValueAt(oneLane, structure, points[lane]), likelihood.Value(lane), 1e-13);
            }
        }
    }

    [Fact]
    public void A_regression_with_very_many_columns_gets_just_one_lane_of_32_digits()
    {
        var structure = new ArmaStructure(orders: [1, 0], periods: [1]);
        double[][] columns = [.. Enumerable.Repeat(Noise(400, seed: 1), 300)];

        Assert.Equal(1, LaneLikelihood.Create(structure, columns, dummyCount: 0, extended: true).Width);
    }

    [Theory]
    [InlineData(new[] { 1, 0 }, new[] { 0.9 })]
    [InlineData(new[] { 0, 1 }, new[] { -0.7 })]
    [InlineData(new[] { 0, 1 }, new[] { 2.5 })]
    [InlineData(new[] { 2, 1 }, new[] { 0.5, 0.3, 0.4 })]
    [InlineData(new[] { 1, 2, 1, 1 }, new[] { 0.6, 0.3, -0.2, 0.5, -0.4 })]
    public void Leaping_over_a_long_sample_gives_the_likelihood_of_filtering_it(int[] orders, double[] coefficients)
    {
        const int N = 5001;
        var structure = new ArmaStructure(orders, periods: orders.Length == 2 ? [1] : [1, 4]);
        double[] y = Samples.Arma(N, seed: 1, ar: [0.5], ma: [0.2]);
        double[] x = Samples.Arma(N, seed: 2, ar: [0.8], ma: []);
        double[][][] designs =
        [
            [y],
            [Vectors.Filled(N, 2), x, y],
        ];

        foreach (double[][] columns in designs)
        {
            foreach (LaneLikelihood likelihood in EveryWidth(structure, columns))
            {
                // The first pass has earned no lags, and so filters every row.
                double filtered = ValueAt(likelihood, structure, coefficients);
                double[] regression = likelihood.RegressionCoefficients(lane: 0, columns.Length - 1);
                EarnLags(likelihood);

                double leapt = ValueAt(likelihood, structure, coefficients);

                Assert.NotEmpty(likelihood.LaggedProducts.Of(0, 0));
                Expect.Close(filtered, leapt, relative: 0, absolute: 1e-13 * N);
                Expect.Close(regression, likelihood.RegressionCoefficients(lane: 0, columns.Length - 1), 1e-10);
            }
        }
    }

    [Fact]
    public void A_long_sample_near_a_unit_root_is_filtered_since_a_leap_would_lose_digits()
    {
        var structure = new ArmaStructure(orders: [1, 0], periods: [1]);
        double[] walk = Samples.Cumulate(Noise(20_000, seed: 1));
        var likelihood = LaneLikelihood.Create(structure, [walk], dummyCount: 0, extended: false);
        double filtered = ValueAt(likelihood, structure, [0.9999]);

        EarnLags(likelihood);

        Assert.Equal(filtered, ValueAt(likelihood, structure, [0.9999]));
    }

    [Fact]
    public void Lagged_products_that_are_extended_are_the_plain_sums()
    {
        double[] x = Noise(2500, seed: 1);
        double[] y = Noise(2500, seed: 2);
        var lagged = new LaggedProducts([x, y]);

        lagged.Extend<Lanes256>(count: 10, CancellationToken.None);
        lagged.Extend<Lanes512>(count: 70, CancellationToken.None);

        Expect.Close(Vectors.Dot(x, y), lagged.Of(1, 0)[0], 1e-10);
        for (int k = 1; k < 70; k++)
        {
            Expect.Close(Vectors.Dot(x, y.AsSpan(k)) + Vectors.Dot(y, x.AsSpan(k)), lagged.Of(1, 0)[k], 1e-10);
            Expect.Close(2 * Vectors.Dot(y, y.AsSpan(k)), lagged.Of(1, 1)[k], 1e-10);
        }
    }

    private static void EarnLags(LaneLikelihood likelihood)
    {
        for (int pass = 0; pass < WarmUpPasses; pass++)
        {
            likelihood.LaggedProducts.NoteFullPass();
        }
    }

    private static LaneLikelihood[] EveryWidth(ArmaStructure structure, double[][] columns)
    {
        int n = columns[0].Length;
        return
        [
            new LaneLikelihood<Lanes512>(structure, columns, dummyCount: 0) { Observations = n },
            new LaneLikelihood<Lanes128>(structure, columns, dummyCount: 0) { Observations = n },
            new TwoWidthLikelihood<Lanes256, TwinLanes<Lanes256>>(structure, columns, dummyCount: 0)
            {
                Observations = n,
            },
            new TwoWidthLikelihood<Lanes256, Lanes512>(structure, columns, dummyCount: 0) { Observations = n },
            new LaneLikelihood<ScalarLane>(structure, columns, dummyCount: 0) { Observations = n },
        ];
    }

    private static LaneLikelihood<T> Extended<T>(ArmaStructure structure, double[][] columns)
        where T : unmanaged, ILanes<T> =>
        new(structure, columns, dummyCount: 0) { Observations = columns[0].Length, MaxConditioning = 1e24 };

    private static double ValueAt(LaneLikelihood likelihood, ArmaStructure structure, double[] coefficients)
    {
        likelihood.Fill(coefficients);
        likelihood.Evaluate(structure);
        return likelihood.Value(0);
    }
}
