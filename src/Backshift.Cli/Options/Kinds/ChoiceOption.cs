using System.CommandLine;
using System.Text;

namespace Backshift.Cli;

/// <summary>An option whose values are the members of an enumeration.</summary>
internal sealed class ChoiceOption<T> : TextOption
    where T : struct, Enum
{
    private readonly string[] spellings;
    private readonly T[] members;

    /// <summary>Offers every member, in lower case with hyphens: PraisWinsten is prais-winsten.</summary>
    public ChoiceOption(string name, string description)
        : base(name, "", description)
    {
        members = Enum.GetValues<T>();
        spellings = Array.ConvertAll(Enum.GetNames<T>(), Spell);
        HelpName = string.Join('|', spellings);
    }

    /// <summary>Offers only the given members, under the given spellings.</summary>
    public ChoiceOption(string name, string description, params (string Spelling, T Member)[] choices)
        : base(name, "", description)
    {
        members = Array.ConvertAll(choices, choice => choice.Member);
        spellings = Array.ConvertAll(choices, choice => choice.Spelling);
        HelpName = string.Join('|', spellings);
    }

    /// <summary>The chosen member, or null where the option was not given.</summary>
    public T? Read(ParseResult parsed)
    {
        string? text = parsed.GetValue(this);
        return text is null ? null : Find(text);
    }

    /// <summary>The members between commas, or null where the option was not given.</summary>
    public T[]? ReadList(ParseResult parsed) =>
        parsed.GetValue(this)?.Split(',', StringSplitOptions.TrimEntries).Select(Find).ToArray();

    /// <summary>
    /// The library spells members alike in its results and its advice. Its function is internal and the tool uses only
    /// the public API, so a test holds the two together.
    /// </summary>
    private static string Spell(string member)
    {
        var spelling = new StringBuilder();
        for (int i = 0; i < member.Length; i++)
        {
            bool startsWord = i > 0 && char.IsUpper(member[i]) && !char.IsUpper(member[i - 1]);
            if (startsWord)
            {
                spelling.Append('-');
            }

            spelling.Append(char.ToLowerInvariant(member[i]));
        }

        return spelling.ToString();
    }

    private T Find(string text)
    {
        int place = Array.FindIndex(spellings, spelling => spelling.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (place < 0)
        {
            throw new InputException($"{Name} does not take '{text}'. It takes {HelpName}.");
        }

        return members[place];
    }
}
