using Backshift.Formulas;

namespace Backshift.Forecasting;

// What the report of a batch needs to know of a fit.
public sealed partial class MixtureFit
{
    /// <summary>The values of the year up to the origin, which outlast saving; null where they have no dates.</summary>
    internal RecentActuals? LastYear => facts.Actuals.Value;
}
