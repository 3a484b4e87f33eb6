using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>The last few values of a recursion, newest first, in a ring buffer.</summary>
internal sealed class Lags(int count, int parameters)
{
    // A spare place lets a recursion with no lags push all the same.
    private readonly Dual[] ring = [.. Enumerable.Range(0, Math.Max(1, count)).Select(_ => new Dual(parameters))];
    private int newest;

    public int Count => count;

    /// <summary>The value <paramref name="age"/> + 1 periods back.</summary>
    public Dual this[int age]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int place = newest + age;
            return ring[place < ring.Length ? place : place - ring.Length];
        }
    }

    /// <summary>Drops the oldest value, and returns the place of the newest for the caller to set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dual Push()
    {
        int place = (newest == 0 ? ring.Length : newest) - 1;
        newest = place;
        return ring[place];
    }
}
