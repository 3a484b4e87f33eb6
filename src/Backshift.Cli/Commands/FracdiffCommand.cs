using System.CommandLine;
using Backshift.Formulas;
using Backshift.LongMemory;

namespace Backshift.Cli.Commands;

internal sealed class FracdiffCommand : DataCommand
{
    private readonly Option<string> fractional = new("--fractional") { HelpName = "D", Description = "The order of the difference, from -2 to 2 (default: the local Whittle estimate)" };

    public FracdiffCommand()
        : base("fracdiff", "Take the fractional difference of a series about its mean", "fracdiff data/classic/nile.csv flow --fractional 0.36 --format csv") =>
        Options.Add(fractional);

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        double? d = parsed.GetValue(fractional) is { } text ? OptionValues.Number(fractional.Name, text) : null;
        return job => new Outcome(FractionalDifference.Of(job.Data, d, formula).Describe);
    }
}
