using System.CommandLine;
using Backshift.Formulas;
using Backshift.LongMemory;

namespace Backshift.Cli;

/// <summary>The fracdiff command: the fractional difference of a series.</summary>
internal sealed class FracdiffCommand : DataCommand
{
    public const string CommandName = "fracdiff";

    private readonly TextOption fractional = new(
        "--fractional",
        "D",
        "The order of the difference, from -2 to 2 (default: the local Whittle estimate)"
    );

    public FracdiffCommand()
        : base(CommandName, "Take the fractional difference of a series about its mean")
    {
        Options.Add(fractional);
    }

    public override string[] Examples => ["fracdiff data/classic/nile.csv flow --fractional 0.36 --format csv"];

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        double? order = fractional.ReadNumber(parsed);
        return job => new Outcome(FractionalDifference.Of(job.Data, order, formula).Describe);
    }
}
