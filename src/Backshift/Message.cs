using System.Text;

namespace Backshift;

/// <summary>The stretch of a message's text that names a setting.</summary>
internal sealed record Mention(Advice Advice, int Start, int Length)
{
    public int End => Start + Length;
}

/// <summary>
/// Text for people that knows where it names a setting, so that an application can put its own names there.
/// Plain text converts to a message. One with advice is written as
/// <c>Message.Of($"Give {Setting.Period}, or use {Setting.Covariance.With(CovarianceKind.Hac)}.")</c>.
/// </summary>
/// <remarks>
/// An ordinary interpolated string keeps only a message's text. To quote one message in another, as with
/// <see cref="BackshiftException.Explanation"/>, use <see cref="Of"/> or the + operator.
/// </remarks>
/// <param name="text">The text, in the library's terms.</param>
/// <param name="mentions">The settings that it names, in the order of the text.</param>
internal sealed class Message(string text, IReadOnlyList<Mention> mentions) : IEquatable<Message>
{
    public string Text => text;

    public IReadOnlyList<Mention> Mentions => mentions;

    public IReadOnlyList<Advice> Advice => [.. mentions.Select(mention => mention.Advice)];

    public static implicit operator Message(string text) => new(text, []);

    public static Message operator +(Message first, Message second) => Of($"{first}{second}");

    /// <summary>A message from an interpolated string, whose holes may be settings and other messages.</summary>
    public static Message Of(MessageBuilder builder) => builder.ToMessage();

    /// <summary>The messages one after another, with a separator between them.</summary>
    public static Message Join(string separator, IEnumerable<Message> parts) =>
        parts.DefaultIfEmpty("").Aggregate((joined, part) => joined + separator + part);

    /// <summary>Joins messages as "a, b and c".</summary>
    public static Message List(IEnumerable<Message> items, string conjunction = "and")
    {
        Message[] all = [.. items];
        if (all.Length < 2)
        {
            return Join("", all);
        }

        return Of($"{Join(", ", all[..^1])} {conjunction} {all[^1]}");
    }

    /// <summary>The same message with each setting named as <paramref name="name"/> says.</summary>
    public Message Reword(Func<Advice, string> name)
    {
        if (mentions.Count == 0)
        {
            return this;
        }

        var reworded = new StringBuilder();
        List<Mention> moved = [];
        int copied = 0;
        foreach (Mention mention in mentions)
        {
            string words = name(mention.Advice);
            reworded.Append(text, copied, mention.Start - copied);
            moved.Add(mention with { Start = reworded.Length, Length = words.Length });
            reworded.Append(words);
            copied = mention.End;
        }

        reworded.Append(text, copied, text.Length - copied);
        return new Message(reworded.ToString(), moved);
    }

    public bool Equals(Message? other) => text == other?.Text;

    public override bool Equals(object? obj) => Equals(obj as Message);

    public override int GetHashCode() => text.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => text;
}
