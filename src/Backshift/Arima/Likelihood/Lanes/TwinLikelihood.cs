using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The fast recursion on a pair of narrow vectors, of which a pass with few points uses only one.</summary>
internal sealed class TwinLikelihood<T>(ArmaStructure largest, double[][] columns, int dummyCount)
    : LaneLikelihood(largest, TwinLanes<T>.Count, columns, dummyCount)
    where T : unmanaged, ILanes<T>
{
    public override void Evaluate(ArmaStructure structure, int lanes)
    {
        if (lanes <= T.Count)
        {
            LaneRecursion<T>.Evaluate(this, structure);
        }
        else
        {
            LaneRecursion<TwinLanes<T>>.Evaluate(this, structure);
        }
    }

    public override void Fill(ReadOnlySpan<double> coefficients) => Fill<TwinLanes<T>>(coefficients);

    protected override void Trace(ArmaStructure structure, FilterTrace trace) =>
        LaneRecursion<T>.Evaluate(this, structure, trace);
}
