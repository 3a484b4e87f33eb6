using Backshift.Diagnostics;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class DifferencingTests
{
    private const int Period = 12;

    private static readonly double[] Airline = [.. Samples.Read("airline")["passengers"]];
    private static readonly double[] Constant = Vectors.Filled(30, 7);
    private static readonly double[] Line = [.. Enumerable.Range(0, 60).Select(t => 0.1 * t)];

    [Fact]
    public void Seasonal_indices_are_those_of_R_and_survive_missing_values()
    {
        double[] logs = Array.ConvertAll(Airline, Math.Log);
        double[] withMissing = [.. logs.Select((value, t) => t < 3 || t % 7 == 0 ? double.NaN : value)];

        double[] indices = SeasonalDecomposition.Of(logs, Period)!.Indices;

        // R 4.2.2: decompose.
        Expect.Close(-0.085815018767283, indices[0], 1e-11);
        Expect.Close(0.210816434742114, indices[6], 1e-11);
        Expect.Close(-0.100315074892823, indices[11], 1e-11);
        Expect.Close(indices, SeasonalDecomposition.Of(withMissing, Period)!.Indices, 0, 0.015);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-200, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e8)]
    public void The_differences_depend_on_neither_unit_nor_level(double scale, double shift)
    {
        double[] Moved(double[] values) =>
            [.. values.Select((value, t) => t == 40 ? double.NaN : (value * scale) + shift)];
        double[] noise = Samples.Arma(200, seed: 5, ar: [], ma: []);
        double[] walk = Samples.Cumulate(noise.Select(value => value + 0.3));

        Assert.Equal(0, Differencing.Order(Moved(noise)));
        Assert.Equal(1, Differencing.Order(Moved(walk)));
        Assert.Equal(2, Differencing.Order(Moved(Samples.Cumulate(walk))));
        Assert.Equal(1, Differencing.SeasonalOrder(Moved(Airline), Period));
        Assert.Equal(0, Differencing.SeasonalOrder(Moved(noise), Period));
    }

    [Fact]
    public void Constant_exact_and_short_series_get_the_obvious_plain_differences()
    {
        Assert.Equal(0, Differencing.Order([]));
        Assert.Equal(0, Differencing.Order([1]));
        Assert.Equal(0, Differencing.Order([double.NaN, double.NaN]));
        Assert.Equal(0, Differencing.Order(Constant));
        Assert.Equal(1, Differencing.Order(Line));
    }

    [Fact]
    public void Constant_exact_and_short_series_get_the_obvious_seasonal_differences()
    {
        double[] sawtooth = [.. Enumerable.Range(0, 3 * Period).Select(t => t % Period * 0.1)];
        double[] twoYearsOfNoise = Samples.Arma(2 * Period, seed: 1, ar: [], ma: []);

        Assert.Equal(0, Differencing.SeasonalOrder(Constant, Period));
        Assert.Equal(0, Differencing.SeasonalOrder(Line, Period));
        Assert.Equal(0, Differencing.SeasonalOrder(twoYearsOfNoise, Period));
        Assert.Equal(1, Differencing.SeasonalOrder(sawtooth, Period));
        Assert.Null(SeasonalDecomposition.Of(sawtooth.AsSpan(0, (2 * Period) - 1), Period));
    }
}
