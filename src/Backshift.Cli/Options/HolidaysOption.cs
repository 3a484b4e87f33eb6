using System.CommandLine;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;

namespace Backshift.Cli;

/// <summary>The option that says which calendar effects the automatic forecast has.</summary>
internal sealed class HolidaysOption()
    : RepeatableOption(
        "--holidays",
        "auto|none|CODE|FILE",
        "Learn calendar effects (default: auto), and add a country's holidays, such as US, or a file of dates and "
            + "names; repeatable",
        OptionTraits.ReadsFile
    )
{
    private const string Auto = "auto";
    private const string None = "none";

    /// <summary>The forecaster with the given holidays. Lists are read once, before any series.</summary>
    public Forecaster Apply(ParseResult parsed, Forecaster forecaster)
    {
        string[] values = Read(parsed);
        bool Has(string word) => values.Contains(word, StringComparer.OrdinalIgnoreCase);
        if (Has(Auto) && Has(None))
        {
            throw new InputException($"{Name} takes {Auto} or {None}, not both.");
        }

        return forecaster with
        {
            Calendar = Has(None) ? CalendarHandling.None : CalendarHandling.Auto,
            Holidays = [.. values.Except([Auto, None], StringComparer.OrdinalIgnoreCase).SelectMany(ListOf)],
        };
    }

    /// <summary>A bare word is a country's code, unless there is such a file.</summary>
    private static IReadOnlyList<Holiday> ListOf(string value) =>
        value.All(char.IsLetter) && !File.Exists(value) ? HolidayList.OfCountry(value) : HolidayList.Read(value);
}
