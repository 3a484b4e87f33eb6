using Backshift.Formulas;

namespace Backshift.Forecasting;

// The direct regression.
internal sealed partial class MixtureBuilder
{
    /// <summary>
    /// The members, with the direct regression if it serves. It has no use for lags of the response in the formula,
    /// whose future values it would need.
    /// </summary>
    private MixtureMember[] AddDirect(MixtureMember[] members, Design whole, Design recent, Design adjusted)
    {
        if (DirectCycles.Of(whole.Time) is null || Array.Exists(whole.Regressors, column => column.HoldsResponse))
        {
            return members;
        }

        bool reachesBack = adjusted.FirstRow == recent.FirstRow;
        Design history = reachesBack ? WithOlderRows(adjusted, whole) : adjusted;
        return DirectFitter.AddTo(members, adjusted, history, cancellation);
    }

    /// <summary>The rows that the members saw, after the older ones less their calendar effects.</summary>
    /// <remarks>The older ones begin at the first that is not zero, since a launch may lie among them.</remarks>
    private Design WithOlderRows(Design adjusted, Design whole)
    {
        int first = adjusted.FirstRow - whole.FirstRow;
        int start = Array.FindIndex(whole.Response, 0, first, value => Math.Abs(value) > 0);
        if (start < 0)
        {
            return adjusted;
        }

        Design older = whole.Slice(start, first);
        older = stages.Find<CalendarStage>()?.Append(older, cancellation).Rows ?? older;
        return whole.Slice(start, first + adjusted.Length).WithResponse([.. older.Response, .. adjusted.Response]);
    }
}
