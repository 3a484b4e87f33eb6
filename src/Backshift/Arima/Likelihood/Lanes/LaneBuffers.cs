using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The working arrays of the fast recursion, laid end to end in one block of pinned memory. Below, r is the size of the
/// state, and m the number of columns.
/// </summary>
internal readonly unsafe struct LaneBuffers<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Steps that the steady-state recursion takes on one column before it turns to the next.</summary>
    public const int Block = 128;

    /// <summary>Lays the arrays out in <see cref="Bytes"/> bytes, and clears those that must start at zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneBuffers(byte* memory, int r, int m)
    {
        // A vector that straddles two cache lines takes twice as long to load and store.
        nuint alignment = (nuint)sizeof(T);
        Ar = (T*)(((nuint)memory + alignment - 1) & ~(alignment - 1));
        Ma = Ar + r + 1;
        Gain = Ma + r + 1;
        Change = Gain + r + 1;
        Products = Change + r + 1;
        States = Products + (m * m);
        StatePitch = r + Block + 1;
        Errors = States + (m * StatePitch);
        Scratch = Errors + (m * Block);

        Clear(Ar, (int)(States - Ar));
        ClearStates(r, m);
    }

    /// <summary>The multiplied-out AR coefficients, by lag from 0 to r.</summary>
    public T* Ar { get; }

    /// <summary>The multiplied-out MA coefficients, by lag from 0 to r.</summary>
    public T* Ma { get; }

    /// <summary>g, the first column of the state's covariance, followed by a zero.</summary>
    public T* Gain { get; }

    /// <summary>l, the vector by which the state's covariance falls, followed by a zero.</summary>
    public T* Change { get; }

    /// <summary>The sums of v[i] v[j] / F over the columns' innovations: the lower triangle of m rows of m.</summary>
    public T* Products { get; }

    /// <summary>Room for a block of innovations for each column.</summary>
    public T* Errors { get; }

    /// <summary>Room for <see cref="LaneMoments{T}"/>.</summary>
    public T* Scratch { get; }

    /// <summary>Each column's state, with room after it to slide along for one block.</summary>
    public T* States { get; }

    /// <summary>The distance from one column's state to the next.</summary>
    public int StatePitch { get; }

    /// <summary>The memory that the arrays need, with one spare vector for aligning them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bytes(int r, int m)
    {
        checked
        {
            int byLag = 4 * (r + 1);
            int perColumn = m + (r + Block + 1) + Block;
            return (byLag + (m * perColumn) + LaneMoments<T>.ScratchSize(r) + 1) * sizeof(T);
        }
    }

    /// <summary>Sets a few vectors to zero, sooner than a call to the runtime would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(T* start, int count)
    {
        for (T* end = start + count; start < end; start++)
        {
            *start = default;
        }
    }

    /// <summary>Sets every column's state to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ClearStates(int r, int m)
    {
        for (int column = 0; column < m; column++)
        {
            Clear(State(column), r + 1);
        }
    }

    /// <summary>The predicted state of one column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* State(int column) => States + (column * StatePitch);
}
