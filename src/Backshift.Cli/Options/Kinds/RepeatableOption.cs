using System.CommandLine;

namespace Backshift.Cli;

/// <summary>An option that takes text, and may be given many times.</summary>
internal class RepeatableOption : Option<string[]>, IHasTraits
{
    public RepeatableOption(
        string name,
        string placeholder,
        string description,
        OptionTraits traits = OptionTraits.None
    )
        : base(name)
    {
        HelpName = placeholder;
        Description = description;
        Traits = traits;
    }

    public OptionTraits Traits { get; }

    /// <summary>The values in the order given; none where the option was not given.</summary>
    public string[] Read(ParseResult parsed) => parsed.GetValue(this) ?? [];
}
