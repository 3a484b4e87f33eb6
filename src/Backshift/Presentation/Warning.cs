namespace Backshift.Inference;

/// <summary>A reason to doubt a result that was nevertheless returned.</summary>
/// <param name="Code">The kind of warning.</param>
/// <param name="Message">What was found, and what to do about it.</param>
public sealed record Warning(WarningCode Code, string Message)
{
    private readonly Message? original;

    internal Warning(WarningCode code, Message message)
        : this(code, message.Text)
    {
        original = message;
    }

    /// <summary>What is doubtful, in a sentence or two.</summary>
    public string Message
    {
        get;
        init => field = Guard.NotNull(value);
    } = Guard.NotNull(Message);

    /// <summary>The settings that the message names, in its order.</summary>
    [JsonIgnore]
    public IReadOnlyList<Advice> Advice => Explanation.Advice;

    /// <summary>The message with its advice. A copy that was given other text has none.</summary>
    internal Message Explanation => original?.Text == Message ? original : Message;

    /// <summary>The same warning, with its settings named in an application's own terms.</summary>
    /// <param name="name">Gives the words that stand for a piece of advice.</param>
    public Warning Reword(Func<Advice, string> name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(Code, Explanation.Reword(name));
    }

    /// <summary>Whether the code and the message are the same.</summary>
    public bool Equals(Warning? other) => other is not null && Code == other.Code && Message == other.Message;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Code, Message);

    /// <summary>The code and the message, in the form that any record takes.</summary>
    public override string ToString() => $"{nameof(Warning)} {{ Code = {Code}, Message = {Message} }}";
}
