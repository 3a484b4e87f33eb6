using System.Runtime.InteropServices;

namespace Backshift.Multivariate;

/// <summary>
/// Doubles that start at a cache line, so that each entry of a <see cref="LaneVector"/> fills one line. A load that
/// spans two lines takes twice as long. They are pinned, since the collector would not keep that alignment.
/// </summary>
internal readonly struct LaneArray
{
    private const int LineBytes = LaneVector.Lanes * sizeof(double);

    private readonly double[] store;
    private readonly int offset;

    /// <summary>Zeros, for a number of entries.</summary>
    public LaneArray(int entries)
    {
        Length = entries * LaneVector.Lanes;
        store = GC.AllocateArray<double>(Length + LaneVector.Lanes, pinned: true);
        nint bytesToLine = -Marshal.UnsafeAddrOfPinnedArrayElement(store, 0) & (LineBytes - 1);
        offset = (int)bytesToLine / sizeof(double);
    }

    /// <summary>The number of doubles.</summary>
    public int Length { get; }

    public Span<double> Span => store.AsSpan(offset, Length);

    public ref double this[int place] => ref store[offset + place];

    /// <summary>Some entries in a row, each with all its lanes.</summary>
    public Span<double> Entries(int start, int count) =>
        store.AsSpan(offset + (start * LaneVector.Lanes), count * LaneVector.Lanes);
}
