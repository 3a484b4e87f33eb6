using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The fast recursion on wide lanes, or on half as many where a pass has few points.</summary>
internal sealed class TwoWidthLikelihood<TNarrow, TWide>(ArmaStructure largest, double[][] columns, int dummyCount)
    : LaneLikelihood(largest, TWide.Count, columns, dummyCount)
    where TNarrow : unmanaged, ILanes<TNarrow>
    where TWide : unmanaged, ILanes<TWide>
{
    public override bool IsExtended => TWide.IsExtended;

    private static bool IsTwin => typeof(TWide) == typeof(TwinLanes<TNarrow>);

    public override void Evaluate(ArmaStructure structure, int lanes)
    {
        if (lanes <= TNarrow.Count)
        {
            LaneRecursion<TNarrow>.Evaluate(this, structure);
        }
        else if (IsTwin && FitsInRegisters(structure))
        {
            // The registers hold the state of one vector, but not of two.
            LaneRecursion<TNarrow>.Evaluate(this, structure);
            LaneRecursion<TNarrow>.Evaluate(this, structure, firstLane: TNarrow.Count);
        }
        else
        {
            LaneRecursion<TWide>.Evaluate(this, structure);
        }
    }

    public override void Fill(ReadOnlySpan<double> coefficients) => Fill<TWide>(coefficients);

    protected override void Trace(ArmaStructure structure, FilterTrace trace) =>
        LaneRecursion<TNarrow>.Evaluate(this, structure, trace: trace);
}
