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
    public string Reword(Func<Advice, string> name) => Explanation.Reword(name).Text;
}

/// <summary>The data, the formula or an option cannot be used as given.</summary>
public sealed class InputException : BackshiftException
{
    /// <summary>An error in the input.</summary>
    /// <param name="message">What is wrong, with the column and time where there is one.</param>
    /// <param name="innerException">The error underneath, if any.</param>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException) { }

    internal InputException(Message message, Exception? innerException = null)
        : base(message, innerException) { }
}

/// <summary>The input was valid, but no usable estimate exists for it.</summary>
public sealed class EstimationException : BackshiftException
{
    /// <summary>A failed estimation.</summary>
    /// <param name="message">Why the estimation failed.</param>
    /// <param name="innerException">The error underneath, if any.</param>
    public EstimationException(string message, Exception? innerException = null)
        : base(message, innerException) { }

    internal EstimationException(Message message, Exception? innerException = null)
        : base(message, innerException) { }
}
