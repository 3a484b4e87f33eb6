using System.CommandLine;

namespace Backshift.Cli;

/// <summary>An option that takes a whole number.</summary>
internal sealed class IntegerOption : Option<int?>, IHasTraits
{
    public IntegerOption(string name, string placeholder, string description, OptionTraits traits = OptionTraits.None)
        : base(name)
    {
        HelpName = placeholder;
        Description = description;
        Traits = traits;
    }

    public OptionTraits Traits { get; }
}
