namespace Backshift.Forecasting;

/// <summary>
/// The rows of a stream that have the highest scores, in memory that does not grow. Of two with one score, the earlier
/// ranks higher.
/// </summary>
internal sealed class TopRows<TRow>(int capacity)
{
    /// <summary>A heap with the lowest rank on top.</summary>
    private readonly PriorityQueue<TRow, (double Score, long Earliness)> kept = new();

    /// <summary>The number of rows that were offered.</summary>
    public int Offered { get; private set; }

    /// <summary>Offers a row, which is made only if it is kept.</summary>
    public void Offer(double score, Func<TRow> make)
    {
        Offered++;
        if (kept.Count < capacity)
        {
            kept.Enqueue(make(), (score, -Offered));
        }
        else if (kept.TryPeek(out _, out var lowest) && score > lowest.Score)
        {
            kept.DequeueEnqueue(make(), (score, -Offered));
        }
    }

    /// <summary>The rows that are kept, highest first.</summary>
    public TRow[] Ranked() =>
        [.. kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
}
