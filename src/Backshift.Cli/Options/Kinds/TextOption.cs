using System.CommandLine;

namespace Backshift.Cli;

/// <summary>An option that takes text, which the tool itself may read as a number, a list or a path.</summary>
internal class TextOption : Option<string>, IHasTraits
{
    public TextOption(string name, string placeholder, string description, OptionTraits traits = OptionTraits.None)
        : base(name)
    {
        HelpName = placeholder;
        Description = description;
        Traits = traits;
    }

    public OptionTraits Traits { get; }

    /// <summary>The value as a finite number; null where the option was not given.</summary>
    public double? ReadNumber(ParseResult parsed)
    {
        string? text = parsed.GetValue(this);
        return text is null ? null : OptionValues.Number(this, text);
    }

    /// <summary>Finite numbers between commas; null where the option was not given.</summary>
    public double[]? ReadNumbers(ParseResult parsed)
    {
        string? text = parsed.GetValue(this);
        return text is null ? null : OptionValues.Numbers(this, text);
    }

    /// <summary>Whole numbers between commas, none negative; null where the option was not given.</summary>
    public int[]? ReadIntegers(ParseResult parsed, int fewest, int most)
    {
        string? text = parsed.GetValue(this);
        return text is null ? null : OptionValues.Integers(this, text, fewest, most);
    }
}
