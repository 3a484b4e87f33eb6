namespace Backshift;

/// <summary>The base of every error that Backshift raises on purpose. The message names the cause.</summary>
public abstract class BackshiftException : Exception
{
    private protected BackshiftException(Message message, Exception? innerException)
        : base(message.Text, innerException)
    {
        Explanation = message;
    }

    /// <summary>The settings that the message names, in its order.</summary>
    public IReadOnlyList<Advice> Advice => Explanation.Advice;

    /// <summary>The message with its advice, for quoting in another.</summary>
    internal Message Explanation { get; }

    /// <summary>The message, with its settings named in an application's own terms.</summary>
    /// <param name="name">Gives the words that stand for a piece of advice.</param>
    public string Reword(Func<Advice, string> name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Explanation.Reword(name).Text;
    }
}
