namespace Backshift;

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
