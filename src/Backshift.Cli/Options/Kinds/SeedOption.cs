using System.CommandLine;

namespace Backshift.Cli;

/// <summary>The --seed of a fitted model's simulations.</summary>
internal sealed class SeedOption : Option<long?>, IHasTraits
{
    private const long DefaultSeed = 1;

    public SeedOption(string description, OptionTraits traits = OptionTraits.None)
        : base("--seed")
    {
        HelpName = "N";
        Description = description;
        Traits = traits;
    }

    public OptionTraits Traits { get; }

    public long Read(ParseResult parsed) => parsed.GetValue(this) ?? DefaultSeed;
}
