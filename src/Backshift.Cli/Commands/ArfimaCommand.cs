using System.CommandLine;
using Backshift.Inference;
using Backshift.LongMemory;

namespace Backshift.Cli.Commands;

internal sealed class ArfimaCommand : FitCommand
{
    private readonly Option<string> order = new("--order") { HelpName = "p,q", Description = "AR and MA terms; without it, the best orders are searched for" };
    private readonly Option<int?> differences = new("--differences") { HelpName = "N", Description = "Whole differences to take first, for a series that is not stationary; forecasts are in levels" };
    private readonly Choice<ArfimaMethod> method = new("--method", "The estimator (default: ml up to 10,000 periods, and whittle past that)");
    private readonly Option<int?> frequencies = new("--frequencies") { HelpName = "M", Description = "The number of frequencies of the log-periodogram and local Whittle estimates" };
    private readonly Choice<InformationCriterion> criterion = new("--criterion", "How the search compares orders (default: bic)");
    private readonly Option<int?> maxOrder = new("--max-order") { HelpName = "N", Description = "The largest p + q of the search (default: 2)" };
    private readonly Option<bool> candidates = new("--candidates") { Description = "List the orders of the search, each with its criterion or why it was passed over" };

    public ArfimaCommand()
        : base("arfima", "Fit a long-memory model, with regressors if the formula has any", TestNames.OfSeries(),
            "arfima data/classic/nile.csv flow --order 0,0 --horizon 5",
            "arfima data/classic/us-macro.csv \"log(cpi)\" --differences 1 --candidates") =>
        this.AddOptions(order, differences, method, frequencies, criterion, maxOrder, candidates);

    protected override ParametricModel Specify(ParseResult parsed)
    {
        var model = new ArfimaModel { Criterion = criterion.Read(parsed), MaxOrder = parsed.GetValue(maxOrder) };
        if (parsed.GetValue(order) is { } given)
        {
            parsed.Refuse("belongs to the search, which --order turns off", criterion, maxOrder, candidates);
            int[] orders = OptionValues.Integers(order, given, 2, 2);
            model = new ArfimaModel(orders[0], orders[1]);
        }

        return model with { Differences = parsed.GetValue(differences) ?? 0, Method = method.Read(parsed), Frequencies = parsed.GetValue(frequencies) };
    }

    protected override Func<Fit, ForecastOptions, IEnumerable<IDescribable?>> Extras(ParseResult parsed) =>
        parsed.GetValue(candidates) ? (fit, _) => [((ArfimaFit)fit).Search] : base.Extras(parsed);
}
