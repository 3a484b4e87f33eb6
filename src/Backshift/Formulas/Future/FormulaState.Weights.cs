using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

// The weights of a weighted fit, which are carried past the sample as a regressor's values are.
internal sealed partial class FormulaState
{
    /// <summary>Null unless the fit is weighted.</summary>
    public ForecastWeights? Weights { get; init; }

    private SettingColumn? WeightColumn => Weights is null ? null : new(Formula, Weights.Column);

    /// <summary>The weights of the next periods; NaN where none is given.</summary>
    public double[] WeightsAhead(int horizon, Table? future)
    {
        FormulaState tail = Trimmed();
        Table known = future is null ? tail.table : tail.JoinFuture(future);
        ReadOnlySpan<double> later = WeightColumn!.Numbers(known).AsSpan(tail.pastRows);
        double[] weights = Vectors.Filled(horizon, double.NaN);
        later[..Math.Min(horizon, later.Length)].CopyTo(weights);
        return weights;
    }
}
