namespace Backshift;

/// <summary>The base of every error that Backshift raises on purpose. The message names the cause.</summary>
public abstract class BackshiftException : Exception
{
    private protected BackshiftException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }
}

/// <summary>The data, the formula or an option cannot be used as given.</summary>
/// <param name="message">What is wrong, with the column and time where there is one.</param>
/// <param name="innerException">The error underneath, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : BackshiftException(message, innerException);

/// <summary>The input was valid, but no usable estimate exists for it.</summary>
/// <param name="message">Why the estimation failed.</param>
/// <param name="innerException">The error underneath, if any.</param>
public sealed class EstimationException(string message, Exception? innerException = null) : BackshiftException(message, innerException);
