using Backshift.Inference;
using Backshift.Multivariate;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Multivariate.LaneVector;

namespace Backshift.Tests.Multivariate;

public class LaneBootstrapTests
{
    private static readonly VarSample Macro = PlainSamples.Macro;

    [Theory]
    [InlineData("levels", 4)]
    [InlineData("levels", 2)]
    [InlineData("levels", 0)]
    [InlineData("trend", 4)]
    [InlineData("bare", 2)]
    [InlineData("far from zero", 2)]
    [InlineData("nearly collinear", 2)]
    [InlineData("explosive", 2)]
    public void Bands_are_those_of_the_plain_loop(string kind, int rank)
    {
        const int Draws = 101;
        const int Steps = 6;
        VarSample sample = Sample(kind);
        VarSystem system = ErrorCorrection.Estimate(sample, rank, sample.Names(), default).System;
        double[][][] plain = new PlainBootstrap(sample, system, rank, seed: 1).Draw(Draws, Steps);
        ResponseBands bands = ResponseBands.Draw(system, sample, rank, Steps, new() { Draws = Draws })!;

        Assert.Equal(Draws, bands.Count);
        for (int pair = 0; pair < sample.Width * sample.Width; pair++)
        {
            (int shock, int series) = Math.DivRem(pair, sample.Width);
            double[] Quantiles(double probability) =>
                [
                    .. from step in Enumerable.Range(0, Steps + 1)
                    let place = (step * sample.Width) + series
                    select PlainBootstrap.Quantile(plain.Select(paths => paths[shock][place]), probability),
                ];
            Interval[] band = bands.Around(Quantiles(0.5), shock, series, level: 90);
            double tolerance = 1e-6 * Math.Sqrt(system.Covariance[series, series]);
            Expect.Close(Quantiles(0.05), band.Select(interval => interval.Lower), 1e-6, tolerance);
            Expect.Close(Quantiles(0.95), band.Select(interval => interval.Upper), 1e-6, tolerance);
        }
    }

    [Theory]
    [InlineData("levels", true)]
    [InlineData("trend", true)]
    [InlineData("bare", true)]
    [InlineData("far from zero", true)]
    [InlineData("nearly collinear", false)]
    public void A_lane_has_the_factor_of_Gram_Schmidt_or_declines(string kind, bool isAccurate)
    {
        VarSample sample = Sample(kind);
        var layout = ErrorCorrectionLayout.Of(sample);
        var plain = new TriangularFactor(layout.Columns(sample));
        plain.TryFactor(first: 0, default);
        IEnumerable<double> path =
            from t in Enumerable.Range(0, sample.Series[0].Length)
            from values in sample.Series
            from copy in Enumerable.Repeat(values[t], Lanes)
            select copy;
        var factor = new LaneFactor(layout, plain.Columns);
        factor.Factor(InLanes([.. path]), default);

        double[][] coordinates = new TriangularFactor(plain.Columns).Coordinates;
        Assert.Equal(isAccurate, factor.TryCopy(Lanes - 1, coordinates));
        for (int j = layout.ExogenousCount; isAccurate && j < coordinates.Length; j++)
        {
            Expect.Close(plain.Coordinates[j], coordinates[j], 1e-8, 1e-7 * plain.Coordinates[j][j]);
        }
    }

    [Fact]
    public void Every_width_gives_the_same_bits()
    {
        LaneArray values = InLanes(new SeededRandom(1).Normals(40 * Lanes));
        var matrix = new LaneMatrix(new(values, 1, Step: 2), RowStep: 3, Rows: 5, Columns: 7);
        double[] Product<T>()
            where T : unmanaged, ILanes<T>
        {
            var target = new LaneArray(entries: 6);
            matrix.AddProduct<T>(new(values, 30), new(target, 0), factor: -1);
            return target.Span.ToArray();
        }

        Assert.Equal(Product<ScalarLane>(), Product<Lanes512>());
        Assert.Equal(Product<ScalarLane>(), Product<TwinLanes<Lanes256>>());
        Assert.Equal(Product<ScalarLane>(), Product<TwinLanes<Lanes128>>());
        Assert.All(Product<ScalarLane>()[(5 * Lanes)..], value => Assert.Equal(0, value));
    }

    [Theory]
    [InlineData(99, 0.01)]
    [InlineData(1000, 0.025)]
    [InlineData(1000, 0.495)]
    public void The_ends_of_a_band_are_those_of_a_sort(int count, double tail)
    {
        double[] shuffled = new SeededRandom(2).Normals(count);
        var quantiles = new TailQuantiles(count, tail);

        // The first few of the sorted draws give a cut that misses.
        double[][] orders = [shuffled, [.. shuffled.Order()], Array.ConvertAll(shuffled, Math.Round)];
        foreach (double[] draws in orders)
        {
            Assert.Equal(PlainBootstrap.Quantile(draws, tail), quantiles.Lower(draws), 1e-12);
            Assert.Equal(PlainBootstrap.Quantile(draws, 1 - tail), quantiles.Upper(draws), 1e-12);
        }
    }

    private static LaneArray InLanes(double[] values)
    {
        var array = new LaneArray(values.Length / Lanes);
        values.CopyTo(array.Span);
        return array;
    }

    private static VarSample Sample(string kind)
    {
        var random = new SeededRandom(7);
        double[] first = PlainSamples.Autoregression(random, 90, phi: kind == "explosive" ? 1.12 : 0.95);
        double[] second = random.Normals(90);
        return kind switch
        {
            "levels" => Macro,
            "trend" => Macro.WithTerms(t => t, t => t % 4 == 0 ? 1 : 0),
            "bare" => new VarSample([first, second], Exogenous: [], Lags: 1),
            "far from zero" => PlainSamples.WithConstant(lags: 5, [.. first.Select(value => value + 1e6)], second),
            "nearly collinear" => PlainSamples.WithConstant(2, first, [.. first.Zip(second, (a, b) => a + (b / 2e4))]),
            _ => PlainSamples.WithConstant(lags: 2, first, second),
        };
    }
}
