using Backshift.Arima;
using Backshift.Numerics;

namespace Backshift.Tests.Arima;

public sealed class OutlierSearchTests
{
    private static readonly ArimaDynamics Noise = new(new ArmaStructure([0, 1], [1]), [-0.4], differences: [1]);

    [Fact]
    public void Rounding_does_not_choose_where_a_shift_beside_an_episode_starts()
    {
        for (int seed = 1; seed <= 40; seed++)
        {
            double[] values = EpisodeThenShift(seed);

            Assert.Equal(Found(values), Found(Vectors.Scaled(values, 1 + 1e-13)));
        }
    }

    private static double[] EpisodeThenShift(int seed)
    {
        var random = new SeededRandom(seed);
        double Value(int t) =>
            t switch
            {
                < 50 => random.Normal(),
                < 55 => 100 * random.Normal(),
                _ => 15 + random.Normal(),
            };

        return [.. Enumerable.Range(0, 100).Select(Value)];
    }

    private static (int First, int Last, bool IsShift)[] Found(double[] values)
    {
        var search = new OutlierSearch(values, [], Noise, known: [], TestContext.Current.CancellationToken);
        return Array.ConvertAll(search.Shocks, shock => (shock.First, shock.Last, shock.IsShift));
    }
}
