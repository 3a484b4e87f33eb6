using System.CommandLine;
using Backshift.Arima;

namespace Backshift.Cli;

/// <summary>The options that give the shape of an ARIMA model, for arima and for its state-space form.</summary>
internal sealed class ArimaOrderOptions
{
    private readonly Option<string> order = new("--order") { HelpName = "p,d,q", Description = "ARIMA's AR terms, differences and MA terms; without it, the best model is searched for" };
    private readonly Option<string[]> seasonal = new("--seasonal") { HelpName = "P,D,Q[,period]", Description = "A seasonal part of the ARIMA model; repeatable, for several seasons" };
    private readonly Option<bool> drift = new("--drift") { Description = "Give the ARIMA model a slope per period" };

    public Option[] All => [order, seasonal, drift];

    /// <summary>The model that --order names, or null where the orders are to be searched for.</summary>
    public ArimaModel? Named(ParseResult parsed) => parsed.GetValue(order) is { } given && OptionValues.Integers(order, given, 3, 3) is [var p, var d, var q]
        ? new ArimaModel(p, d, q) { Seasons = Seasons(parsed), Drift = parsed.GetValue(drift) }
        : null;

    /// <summary>The search, which keeps any seasons and drift that were given.</summary>
    public ArimaSearch Search(ParseResult parsed) => new() { Seasons = parsed.Has(seasonal) ? Seasons(parsed) : null, Drift = parsed.GetValue(drift) ? true : null };

    private Season[] Seasons(ParseResult parsed) =>
        [.. (parsed.GetValue(seasonal) ?? []).Select(text => OptionValues.Integers(seasonal, text, 3, 4)).Select(s => new Season(s[0], s[1], s[2], s.Length > 3 ? s[3] : null))];
}
