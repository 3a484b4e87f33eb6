using Backshift.Inference;

namespace Backshift.Arima;

public sealed partial class ArimaFit
{
    /// <summary>The effects by lag, cumulated and in the long run, for each regressor that acts with a lag.</summary>
    public IReadOnlyList<Multiplier> Multipliers => Inference.Multipliers.Of(this, Regressors);

    partial void AddMultipliers(List<Section?> sections) => sections.Add(Inference.Multipliers.Section(Multipliers));
}
