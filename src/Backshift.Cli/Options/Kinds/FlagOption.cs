using System.CommandLine;

namespace Backshift.Cli;

/// <summary>An option that is on or off.</summary>
internal sealed class FlagOption : Option<bool>, IHasTraits
{
    public FlagOption(string name, string description, OptionTraits traits = OptionTraits.None)
        : base(name)
    {
        Description = description;
        Traits = traits;
    }

    public OptionTraits Traits { get; }
}
