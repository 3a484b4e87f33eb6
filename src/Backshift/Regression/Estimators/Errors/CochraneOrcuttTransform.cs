using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The quasi-differences x(t) - ar1 x(t - 1) - ... - arp x(t - p) of Cochrane and Orcutt (1949). A row is dropped
/// unless its unit has all p periods before it.
/// </summary>
internal sealed class CochraneOrcuttTransform : ErrorTransform
{
    private readonly double[] ar;
    private readonly int[] kept;

    public CochraneOrcuttTransform(double[] ar, RowIndex rows)
    {
        this.ar = ar;
        kept = rows.RowsWithPredecessors(ar.Length);
        Rows = rows.Select(kept);
    }

    public override RowIndex Rows { get; }

    public override double[] StandardDeviations => Vectors.Filled(kept.Length, 1);

    public override double[] OneStepErrors(double[] column)
    {
        double[] differences = GC.AllocateUninitializedArray<double>(kept.Length);
        for (int i = 0; i < differences.Length; i++)
        {
            int row = kept[i];
            double difference = column[row];
            for (int lag = 1; lag <= ar.Length; lag++)
            {
                difference -= ar[lag - 1] * column[row - lag];
            }

            differences[i] = difference;
        }

        return differences;
    }

    /// <summary>Every quasi-difference is one shock, so there is nothing to divide by.</summary>
    protected override double[] Standardize(double[] errors) => errors;
}
