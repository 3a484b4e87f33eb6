using System.Runtime.Intrinsics;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// Filters one series under several systems in step, a block of periods at a time, and so in memory that does not grow
/// with the series. Each has a <see cref="KalmanRecursion"/> until none is diffuse; then they share vector lanes.
/// </summary>
internal sealed class FilterBank
{
    /// <summary>Past this size a covariance in lanes leaves the cache, and its rows fill vectors anyway.</summary>
    private const int LargestLaneState = 64;

    /// <summary>Fewer periods times squared states than this do not repay compiling and setting up the lanes.</summary>
    private const int LeastLaneWork = 5_000;

    private readonly SystemMatrices[] systems;
    private readonly KalmanRecursion[] filters;
    private readonly double[] values;
    private ILaneFilter[]? laneFilters;
    private int next;

    /// <summary>Stands before the first of the values, in which NaN is a missing one.</summary>
    public FilterBank(StateSpaceSystem[] systems, double[] values)
    {
        this.systems = Array.ConvertAll(systems, system => system.Matrices);
        this.values = values;
        filters = Array.ConvertAll(systems, system => new KalmanRecursion(system.Matrices, system.Start));
        Blocks = Array.ConvertAll(systems, _ => new InnovationBlock());

        int size = this.systems[0].Size;
        bool isOneSize = Array.TrueForAll(this.systems, system => system.Size == size);
        bool repaysLanes = size <= LargestLaneState && (long)values.Length * size * size >= LeastLaneWork;
        Lanes = isOneSize && repaysLanes ? WidestLanes() : 0;
    }

    /// <summary>The number of lanes in a vector: 8, 4, 2 or 1, or 0 to keep to the plain filters.</summary>
    public int Lanes { get; init; }

    /// <summary>Each system's results in the present block.</summary>
    public InnovationBlock[] Blocks { get; }

    /// <summary>Filters the next block; false at the end of the series.</summary>
    public bool MoveNext(CancellationToken cancellation)
    {
        if (next == values.Length)
        {
            return false;
        }

        Array.ForEach(Blocks, block => block.Clear());
        int end = Math.Min(next + InnovationBlock.Capacity, values.Length);
        while (next < end && !TryUseLanes())
        {
            cancellation.ThrowIfCancellationRequested();
            StepEach(values[next++]);
        }

        for (int group = 0; next < end && group < laneFilters!.Length; group++)
        {
            cancellation.ThrowIfCancellationRequested();
            laneFilters[group].Run(values.AsSpan(next..end), Blocks.AsSpan(Group(group)));
        }

        Array.ForEach(Blocks, block => block.Complete());
        next = end;
        return true;
    }

    private static int WidestLanes()
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return Lanes512.Count;
        }

        if (Vector256.IsHardwareAccelerated)
        {
            return Lanes256.Count;
        }

        return Vector128.IsHardwareAccelerated ? Lanes128.Count : ScalarLane.Count;
    }

    private void StepEach(double value)
    {
        double innovation = 0;
        for (int i = 0; i < filters.Length; i++)
        {
            bool isMissingOrDiffuse = double.IsNaN(value) || filters[i].DiffuseVariance != 0;
            double variance = filters[i].Step([value], new Span<double>(ref innovation));
            if (isMissingOrDiffuse)
            {
                Blocks[i].Skip();
            }
            else
            {
                Blocks[i].Add(innovation, variance);
            }
        }
    }

    private bool TryUseLanes()
    {
        if (laneFilters is null && Lanes > 0 && Array.TrueForAll(filters, filter => filter.Diffuse.Rank == 0))
        {
            int groups = (filters.Length + Lanes - 1) / Lanes;
            laneFilters = [.. Enumerable.Range(0, groups).Select(CreateLaneFilter)];
        }

        return laneFilters is not null;
    }

    /// <summary>The systems that share one vector.</summary>
    private Range Group(int group) => (group * Lanes)..Math.Min((group + 1) * Lanes, filters.Length);

    private ILaneFilter CreateLaneFilter(int group)
    {
        SystemMatrices[] members = systems[Group(group)];
        KalmanState[] states = Array.ConvertAll(filters[Group(group)], filter => filter.State);
        return Lanes switch
        {
            8 => new LaneKalmanRecursion<Lanes512>(members, states),
            4 => new LaneKalmanRecursion<Lanes256>(members, states),
            2 => new LaneKalmanRecursion<Lanes128>(members, states),
            _ => new LaneKalmanRecursion<ScalarLane>(members, states),
        };
    }
}
