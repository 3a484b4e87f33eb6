namespace Backshift;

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
