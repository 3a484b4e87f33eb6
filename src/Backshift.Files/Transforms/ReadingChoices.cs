namespace Backshift.Files;

/// <summary>
/// Puts what the steps of reading chose into one line. Each choice is a clause that starts in lower case.
/// </summary>
internal static class ReadingChoices
{
    /// <summary>The clauses one after another; null if there are none.</summary>
    public static Message? Join(params IEnumerable<Message?> clauses)
    {
        Message[] made = [.. clauses.OfType<Message>()];
        return made.Length == 0 ? null : Message.Join("; ", made);
    }

    /// <summary>The clauses as a sentence; null if there are none.</summary>
    public static Message? Sentence(IEnumerable<Message?> clauses) =>
        Join(clauses) is { } all ? Message.Of($"Reading the file: {all}.") : null;
}
