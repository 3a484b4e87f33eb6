using System.CommandLine;
using Backshift.Forecasting;

namespace Backshift.Cli;

/// <summary>The option that holds the automatic forecast within bounds.</summary>
internal sealed class BoundsOption()
    : TextOption("--bounds", "LOW,HIGH", "Keep every forecast and limit within these; either may be left empty")
{
    /// <summary>The forecaster with the given bounds, if any. Bad ones are refused once, before any series.</summary>
    public Forecaster Apply(ParseResult parsed, Forecaster forecaster)
    {
        string? text = parsed.GetValue(this);
        if (text is null)
        {
            return forecaster;
        }

        string[] ends = text.Split(',', StringSplitOptions.TrimEntries);
        if (ends is not [string low, string high] || ends is ["", ""])
        {
            throw new InputException($"{Name} takes LOW,HIGH, such as '0,100', '0,' or ',100', not '{text}'.");
        }

        double? lower = low.Length > 0 ? OptionValues.Number(this, low) : null;
        double? upper = high.Length > 0 ? OptionValues.Number(this, high) : null;
        if (lower >= upper)
        {
            throw new InputException($"{Name} needs LOW below HIGH, and {low} is not below {high}.");
        }

        return forecaster with
        {
            LowerBound = lower,
            UpperBound = upper,
        };
    }
}
