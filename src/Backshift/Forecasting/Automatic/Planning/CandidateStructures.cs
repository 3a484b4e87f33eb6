using Backshift.Arima;

namespace Backshift.Forecasting;

/// <summary>The ARMA orders that a group searches. In each list a model comes after those nested in it.</summary>
internal static class CandidateStructures
{
    /// <summary>From this length on, a series can support higher orders.</summary>
    private const int LongSeries = 200;

    /// <summary>The highest order of a pure autoregression, which only a long series with no season tries.</summary>
    private const int HighestAr = 10;

    private static readonly Orders[] Usual =
    [
        new(Ar: 0, Ma: 0),
        new(Ar: 0, Ma: 1),
        new(Ar: 1, Ma: 0),
        new(Ar: 1, Ma: 1),
        new(Ar: 0, Ma: 2),
        new(Ar: 2, Ma: 0),
        new(Ar: 1, Ma: 2),
        new(Ar: 2, Ma: 1),
    ];

    /// <summary>A long season makes each fit slow, so fewer orders are tried beside it.</summary>
    private static readonly Orders[] BesideLongSeason =
    [
        new(Ar: 1, Ma: 0),
        new(Ar: 0, Ma: 1),
        new(Ar: 1, Ma: 1),
        new(Ar: 2, Ma: 1),
    ];

    /// <summary>The MA(1) that, after one difference, is simple exponential smoothing.</summary>
    public static ArmaStructure ExponentialSmoothing() =>
        Structure(new Orders(Ar: 0, Ma: 1), seasonal: [], periods: [1]);

    /// <summary>Each choice of ordinary orders with each choice of seasonal ones.</summary>
    /// <param name="seasons">The periods that get seasonal terms: none, one, or a short and a long one.</param>
    /// <param name="differences">The lags of the seasonal differences.</param>
    /// <param name="observations">The length of the series.</param>
    public static ArmaStructure[] For(int[] seasons, int[] differences, int observations)
    {
        int[] periods = [1, .. seasons];
        Orders[] ordinaryChoices = OrdinaryChoices(seasons, observations);
        List<ArmaStructure> structures = [];
        foreach (Orders[] seasonal in SeasonalChoices(seasons, differences))
        {
            foreach (Orders ordinary in ordinaryChoices)
            {
                structures.Add(Structure(ordinary, seasonal, periods));
            }
        }

        return [.. structures];
    }

    private static Orders[] OrdinaryChoices(int[] seasons, int observations)
    {
        if (seasons is [.., > CalendarCycles.LongestShortSeason])
        {
            return BesideLongSeason;
        }

        if (observations < LongSeries)
        {
            return Usual;
        }

        List<Orders> choices = [.. Usual, new(Ar: 2, Ma: 2), new(Ar: 3, Ma: 0)];
        if (seasons.Length > 0)
        {
            return [.. choices, new(Ar: 3, Ma: 1)];
        }

        for (int ar = 4; ar <= HighestAr; ar++)
        {
            choices.Add(new Orders(ar, Ma: 0));
        }

        return [.. choices];
    }

    /// <summary>Each choice gives the orders of every season.</summary>
    private static Orders[][] SeasonalChoices(int[] seasons, int[] differences)
    {
        var none = new Orders(Ar: 0, Ma: 0);
        var ma = new Orders(Ar: 0, Ma: 1);
        var ar = new Orders(Ar: 1, Ma: 0);
        var arma = new Orders(Ar: 1, Ma: 1);
        return seasons switch
        {
            [] =>
            [
                [],
            ],
            [_] =>
            [
                [none],
                [ma],
                [ar],
                [arma],
            ],
            [_, int longer] when differences.Contains(longer) =>
            [
                [ar, ma],
                [arma, ma],
            ],
            _ =>
            [
                [arma, ar],
                [arma, arma],
            ],
        };
    }

    private static ArmaStructure Structure(Orders ordinary, Orders[] seasonal, int[] periods)
    {
        var orders = new int[2 * periods.Length];
        for (int pair = 0; pair < periods.Length; pair++)
        {
            Orders own = pair == 0 ? ordinary : seasonal[pair - 1];
            orders[2 * pair] = own.Ar;
            orders[(2 * pair) + 1] = own.Ma;
        }

        return new ArmaStructure(orders, periods);
    }

    /// <summary>The AR and MA orders at one period.</summary>
    private sealed record Orders(int Ar, int Ma);
}
