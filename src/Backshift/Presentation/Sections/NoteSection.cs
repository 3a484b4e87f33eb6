namespace Backshift.Presentation;

/// <summary>
/// Sentences, an equation or commands, one a line: a JSON array of strings, or with an empty key, for people only.
/// </summary>
internal sealed record NoteSection(string Key, string Heading, IReadOnlyList<Message> Messages) : Section(Key, Heading)
{
    public NoteSection(string key, string heading, IReadOnlyList<string> lines)
        : this(key, heading, [.. lines.Select(line => (Message)line)]) { }

    public IReadOnlyList<string> Lines => [.. Messages.Select(message => message.Text)];

    /// <summary>Whether the lines are an equation or commands, to be set in fixed width and never wrapped.</summary>
    public bool IsCode { get; init; }

    public override Section Join(Section other)
    {
        IEnumerable<Message> both = Messages.Concat(((NoteSection)other).Messages);
        return this with { Messages = [.. both.Distinct()] };
    }

    public override Section Reword(Func<Advice, string> name)
    {
        Message[] reworded = [.. Messages.Select(message => message.Reword(name))];
        return this with { Messages = reworded };
    }
}
