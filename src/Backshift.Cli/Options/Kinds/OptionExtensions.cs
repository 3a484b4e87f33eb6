using System.CommandLine;

namespace Backshift.Cli;

/// <summary>Asks which options were given, and refuses those that would have no effect.</summary>
internal static class OptionExtensions
{
    public static void AddOptions(this Command command, params Option[] options) =>
        Array.ForEach(options, command.Options.Add);

    /// <summary>Whether an option or argument declares a trait.</summary>
    public static bool HasTrait(this Symbol symbol, OptionTraits trait) =>
        symbol is IHasTraits declared && (declared.Traits & trait) == trait;

    /// <summary>Whether the user gave the option, as against its having a default.</summary>
    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Refuses the first of <paramref name="options"/> that was given, as "--level needs --horizon".</summary>
    public static void Refuse(this ParseResult parsed, string reason, params Option[] options)
    {
        Option? given = Array.Find(options, parsed.Has);
        if (given is not null)
        {
            throw new InputException($"{given.Name} {reason}.");
        }
    }

    /// <summary>Refuses the first of the command's options that has a trait and was given.</summary>
    public static void Refuse(this ParseResult parsed, string reason, OptionTraits trait)
    {
        foreach (Option option in parsed.CommandResult.Command.Options)
        {
            if (option.HasTrait(trait))
            {
                parsed.Refuse(reason, option);
            }
        }
    }

    /// <summary>Refuses any of <paramref name="dependents"/> that was given without the option it needs.</summary>
    public static void RefuseWithout(this ParseResult parsed, Option needed, params Option[] dependents)
    {
        if (!parsed.Has(needed))
        {
            parsed.Refuse($"needs {needed.Name}", dependents);
        }
    }
}
