namespace Backshift.LongMemory;

/// <summary>
/// The Durbin-Levinson recursion of one process, kept from one forecast origin to the next, so that each new value
/// costs O(n) where starting again costs O(n^2). It is for one thread at a time.
/// </summary>
internal sealed class RunningRecursion
{
    private DurbinLevinson? kept;

    /// <summary>A recursion of an order, for the caller to keep. Null where rounding has defeated it.</summary>
    /// <param name="order">The order.</param>
    /// <param name="autocovariances">Those of the process, at as many lags as the caller needs.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DurbinLevinson? At(int order, double[] autocovariances, CancellationToken cancellation)
    {
        kept = kept?.Order <= order ? kept.CopyWith(autocovariances) : new DurbinLevinson(autocovariances);
        while (kept.Order < order && kept.Variance > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            kept.Raise();
        }

        return kept.Variance > 0 ? kept.CopyWith(autocovariances) : null;
    }
}
