using System.CommandLine;
using Backshift.Arima;

namespace Backshift.Cli;

/// <summary>The options that give the shape of an ARIMA model, for arima and for its state-space form.</summary>
internal sealed class ArimaOrderOptions
{
    private readonly TextOption order = new(
        "--order",
        "p,d,q",
        "ARIMA's AR terms, differences and MA terms; without it, the best model is searched for"
    );
    private readonly RepeatableOption seasonal = new(
        "--seasonal",
        "P,D,Q[,period]",
        "A seasonal part of the ARIMA model; repeatable, for several seasons"
    );
    private readonly FlagOption drift = new("--drift", "Give the ARIMA model a slope per period");

    public Option[] All => [order, seasonal, drift];

    /// <summary>The model that --order names, or null where the orders are to be searched for.</summary>
    public ArimaModel? ReadModel(ParseResult parsed)
    {
        if (order.ReadIntegers(parsed, fewest: 3, most: 3) is not [int p, int d, int q])
        {
            return null;
        }

        return new ArimaModel(p, d, q) { Seasons = ReadSeasons(parsed), Drift = parsed.GetValue(drift) };
    }

    /// <summary>The search, which keeps any seasons and drift that were given.</summary>
    public ArimaSearch ReadSearch(ParseResult parsed) =>
        new()
        {
            Seasons = parsed.Has(seasonal) ? ReadSeasons(parsed) : null,
            Drift = parsed.GetValue(drift) ? true : null,
        };

    private Season[] ReadSeasons(ParseResult parsed) => Array.ConvertAll(seasonal.Read(parsed), ParseSeason);

    private Season ParseSeason(string text)
    {
        int[] numbers = OptionValues.Integers(seasonal, text, fewest: 3, most: 4);
        int? period = numbers.Length == 4 ? numbers[3] : null;
        return new Season(numbers[0], numbers[1], numbers[2], period);
    }
}
