using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The fast recursion on lanes of one kind.</summary>
internal sealed class LaneLikelihood<T>(ArmaStructure largest, double[][] columns, int dummyCount)
    : LaneLikelihood(largest, T.Count, columns, dummyCount)
    where T : unmanaged, ILanes<T>
{
    public override bool IsExtended => T.IsExtended;

    public override void Evaluate(ArmaStructure structure, int lanes) => LaneRecursion<T>.Evaluate(this, structure);

    public override void Fill(ReadOnlySpan<double> coefficients) => Fill<T>(coefficients);

    protected override void Trace(ArmaStructure structure, FilterTrace trace) =>
        LaneRecursion<T>.Evaluate(this, structure, trace: trace);
}
