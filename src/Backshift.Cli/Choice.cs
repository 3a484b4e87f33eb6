using System.CommandLine;

namespace Backshift.Cli;

/// <summary>An option whose values are an enumeration's members in lower case with hyphens: PraisWinsten is prais-winsten.</summary>
internal sealed class Choice<T> : Option<string>
    where T : struct, Enum
{
    private readonly (string Name, T Value)[] choices;

    /// <summary>Offers the given spellings, or with none given, every member.</summary>
    public Choice(string name, string description, params (string Name, T Value)[] spellings)
        : base(name)
    {
        choices = spellings.Length > 0 ? spellings : Array.ConvertAll(Enum.GetValues<T>(), value => (Spell(value), value));
        Description = description;
        HelpName = string.Join('|', choices.Select(choice => choice.Name));
    }

    /// <summary>The chosen member, or null where the option was not given.</summary>
    public T? Read(ParseResult parsed) => parsed.GetValue(this) is not { } text ? null
        : Array.FindAll(choices, choice => choice.Name.Equals(text, StringComparison.OrdinalIgnoreCase)) is [var match] ? match.Value
        : throw new InputException($"{Name} does not take '{text}'. It takes {HelpName}.");

    private static string Spell(T value)
    {
        string name = value.ToString();
        return string.Concat(name.Select((c, i) => (i > 0 && char.IsUpper(c) && !char.IsUpper(name[i - 1]) ? "-" : "") + char.ToLowerInvariant(c)));
    }
}
