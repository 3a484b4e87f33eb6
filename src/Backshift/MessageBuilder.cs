using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Backshift;

/// <summary>Receives the parts of the interpolated string that is given to <see cref="Message.Of"/>.</summary>
/// <param name="literalLength">The length of the text outside the holes.</param>
/// <param name="formattedCount">The number of holes.</param>
[InterpolatedStringHandler]
internal readonly struct MessageBuilder(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength);
    private readonly List<Mention> mentions = new(formattedCount);

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(string? value) => text.Append(value);

    /// <summary>Any other value, in the invariant culture.</summary>
    public void AppendFormatted<T>(T value) => text.Append(CultureInfo.InvariantCulture, $"{value}");

    public void AppendFormatted(Setting setting) => AppendFormatted(setting.Named());

    public void AppendFormatted(Message? message)
    {
        foreach (Mention mention in message?.Mentions ?? [])
        {
            mentions.Add(mention with { Start = text.Length + mention.Start });
        }

        text.Append(message?.Text);
    }

    public Message ToMessage() => new(text.ToString(), mentions);
}
