using System.CommandLine;
using Backshift.Inference;
using Backshift.LongMemory;

namespace Backshift.Cli;

/// <summary>The arfima command: fractionally integrated ARMA models.</summary>
internal sealed class ArfimaCommand : FitCommand
{
    public const string CommandName = "arfima";

    private readonly TextOption order = new(
        "--order",
        "p,q",
        "AR and MA terms; without it, the best orders are searched for"
    );
    private readonly IntegerOption differences = new(
        "--differences",
        "N",
        "Whole differences to take first, for a series that is not stationary; forecasts are in levels"
    );
    private readonly ChoiceOption<ArfimaMethod> method = new(
        "--method",
        "The estimator (default: ml up to 10,000 periods, and whittle past that)"
    );
    private readonly IntegerOption frequencies = new(
        "--frequencies",
        "M",
        "The number of frequencies of the log-periodogram and local Whittle estimates",
        OptionTraits.OutsideModel
    );
    private readonly ChoiceOption<InformationCriterion> criterion = new(
        "--criterion",
        "How the search compares orders (default: bic)"
    );
    private readonly IntegerOption maxOrder = new("--max-order", "N", "The largest p + q of the search (default: 2)");
    private readonly FlagOption candidates = new(
        "--candidates",
        "List the orders of the search, each with its criterion or why it was passed over",
        OptionTraits.AddsTable
    );

    public ArfimaCommand()
        : base(CommandName, "Fit a long-memory model, with regressors if the formula has any", TestTable.OfSeries())
    {
        this.AddOptions(order, differences, method, frequencies, criterion, maxOrder, candidates);
    }

    public override string[] Examples =>
        [
            "arfima data/classic/nile.csv flow --order 0,0 --horizon 5",
            "arfima data/classic/us-macro.csv \"log(cpi)\" --differences 1 --candidates",
        ];

    protected override ParametricModel Specify(ParseResult parsed) =>
        ReadOrders(parsed) with
        {
            Differences = parsed.GetValue(differences) ?? 0,
            Method = method.Read(parsed),
            Frequencies = parsed.GetValue(frequencies),
        };

    protected override FurtherResults? ReadFurtherResults(ParseResult parsed) =>
        parsed.GetValue(candidates) ? (fit, _) => [((ArfimaFit)fit).Search] : null;

    /// <summary>A model of the orders given, or one that searches for them.</summary>
    private ArfimaModel ReadOrders(ParseResult parsed)
    {
        if (parsed.Has(order))
        {
            parsed.Refuse("belongs to the search, which --order turns off", criterion, maxOrder, candidates);
        }

        if (order.ReadIntegers(parsed, fewest: 2, most: 2) is [int p, int q])
        {
            return new ArfimaModel(p, q);
        }

        return new ArfimaModel { Criterion = criterion.Read(parsed), MaxOrder = parsed.GetValue(maxOrder) };
    }
}
