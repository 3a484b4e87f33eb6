namespace Backshift.Cli;

/// <summary>
/// A value of --test: NAME, NAME:K, NAME:VARIANT or NAME:K:VARIANT. It notes which parts the test reads, so that any
/// other can be refused.
/// </summary>
internal sealed class TestSpec
{
    private readonly string text;
    private readonly int? lags;
    private readonly string? variant;
    private bool lagsWereRead;
    private bool variantWasRead;

    public TestSpec(string text)
    {
        this.text = text;
        string[] parts = text.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries);
        Name = parts[0];
        lags = parts.Length > 1 ? OptionValues.DigitsOrNull(parts[1]) : null;

        int variantStart = lags is null ? 1 : 2;
        variant = parts.Length > variantStart ? string.Join(':', parts[variantStart..]) : null;
    }

    public string Name { get; }

    /// <summary>K, or null where it is left to the test.</summary>
    public int? Lags()
    {
        lagsWereRead = true;
        return lags;
    }

    /// <summary>All that follows the name, as it was typed, such as a time or a term. It must be there.</summary>
    /// <param name="what">What is needed, in words.</param>
    /// <param name="example">A value that would do.</param>
    public string Argument(string what, string example)
    {
        lagsWereRead = true;
        variantWasRead = true;
        string[] parts = text.Split(':', count: 2, StringSplitOptions.TrimEntries);
        if (parts is not [_, { Length: > 0 } argument])
        {
            throw new InputException($"--test {text}: {Name} needs {what}, as in {Name}:{example}.");
        }

        return argument;
    }

    /// <summary>All that follows the name, as it was typed; null where nothing does.</summary>
    public string? OptionalArgument()
    {
        lagsWereRead = true;
        variantWasRead = true;
        return text.Split(':', count: 2, StringSplitOptions.TrimEntries).ElementAtOrDefault(1);
    }

    /// <summary>The value that goes with the variant named, or the first where none is.</summary>
    public T Variant<T>(params (string Name, T Value)[] choices)
    {
        variantWasRead = true;
        foreach ((string name, T value) in choices)
        {
            if (variant is null || variant == name)
            {
                return value;
            }
        }

        string names = string.Join(", ", choices.Select(choice => choice.Name));
        throw new InputException($"--test {text}: {Name} has the variants {names}.");
    }

    /// <summary>Refuses a part that was given and that the test did not read.</summary>
    public void RefuseUnreadParts()
    {
        if (variant is not null && !variantWasRead)
        {
            throw new InputException($"--test {text}: {Name} does not take '{variant}'.");
        }

        if (lags is not null && !lagsWereRead)
        {
            throw new InputException(Invariant($"--test {text}: {Name} does not take '{lags}'."));
        }
    }
}
