using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Backshift.Numerics;
using static Backshift.Multivariate.LaneVector;

namespace Backshift.Multivariate;

/// <summary>
/// A matrix in each of several draws, held as a <see cref="LaneVector"/> is. Its product with a vector is the
/// bootstrap's only vector code, since such code must be compiled in every run. Each draw's sums are taken in order and
/// are not fused, so every processor gives the same bits.
/// </summary>
/// <param name="FirstRow">The first row.</param>
/// <param name="RowStep">The distance from one row to the next. Rows may overlap.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The number of columns.</param>
internal readonly record struct LaneMatrix(LaneVector FirstRow, int RowStep, int Rows, int Columns)
{
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Adds <paramref name="factor"/> times the matrix times a vector to the target.</summary>
    [MethodImpl(Kernel)]
    public void AddProduct(in LaneVector vector, in LaneVector target, double factor = 1)
    {
        if (Rows == 0 || Columns == 0)
        {
            return;
        }

        RequireWithin(FirstRow, ((Rows - 1) * RowStep) + ((Columns - 1) * FirstRow.Step));
        RequireWithin(vector, (Columns - 1) * vector.Step);
        RequireWithin(target, (Rows - 1) * target.Step);
        if (Vector512.IsHardwareAccelerated)
        {
            AddProduct<Lanes512>(vector, target, factor);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            AddProduct<TwinLanes<Lanes256>>(vector, target, factor);
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            AddProduct<TwinLanes<Lanes128>>(vector, target, factor);
        }
        else
        {
            AddProduct<ScalarLane>(vector, target, factor);
        }
    }

    /// <summary>The same at one width, with no check of bounds.</summary>
    [MethodImpl(Kernel)]
    internal void AddProduct<T>(in LaneVector vector, in LaneVector target, double factor)
        where T : unmanaged, ILanes<T>
    {
        nint rowStep = RowStep * Lanes;
        nint columnStep = FirstRow.Step * Lanes;
        nint vectorStep = vector.Step * Lanes;
        nint targetStep = target.Step * Lanes;
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            ref double entries = ref First(vector, lane);
            ref double matrix = ref First(FirstRow, lane);
            ref double targets = ref First(target, lane);

            // Three rows share each entry of the vector, and their sums do not wait for one another.
            for (int row = 0; row < Rows; row += 3)
            {
                // Past the last row the last is summed again, and not stored.
                int left = Rows - row;
                ref double first = ref Unsafe.Add(ref matrix, row * rowStep);
                ref double second = ref Unsafe.Add(ref first, left > 1 ? rowStep : 0);
                ref double third = ref Unsafe.Add(ref second, left > 2 ? rowStep : 0);
                T firstSum = default;
                T secondSum = default;
                T thirdSum = default;
                nint inRow = 0;
                nint inVector = 0;
                for (int count = Columns; count > 0; count--)
                {
                    T entry = T.Load(ref Unsafe.Add(ref entries, inVector));
                    firstSum += entry * T.Load(ref Unsafe.Add(ref first, inRow));
                    secondSum += entry * T.Load(ref Unsafe.Add(ref second, inRow));
                    thirdSum += entry * T.Load(ref Unsafe.Add(ref third, inRow));
                    inRow += columnStep;
                    inVector += vectorStep;
                }

                ref double sums = ref Unsafe.Add(ref targets, row * targetStep);
                T factors = T.All(factor);
                AddTo(ref sums, firstSum * factors);
                if (left > 1)
                {
                    AddTo(ref Unsafe.Add(ref sums, targetStep), secondSum * factors);
                }

                if (left > 2)
                {
                    AddTo(ref Unsafe.Add(ref sums, 2 * targetStep), thirdSum * factors);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo<T>(ref double target, T value)
        where T : unmanaged, ILanes<T> => (T.Load(ref target) + value).Store(ref target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double First(in LaneVector vector, int lane) => ref vector.Values[(vector.Start * Lanes) + lane];

    /// <summary>Throws unless the array reaches to the entry at a distance from the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RequireWithin(in LaneVector vector, int distance) =>
        _ = vector.Values.Entries(vector.Start, distance + 1);
}
