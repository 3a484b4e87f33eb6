using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>An <see cref="EdgeAllowance"/> in a saved model.</summary>
internal static class SavedAllowance
{
    public static DocumentNode Save(this EdgeAllowance allowance) =>
        new()
        {
            { "in_months", allowance.InMonths },
            { "at_start", allowance.AtStart },
            { "at_end", allowance.AtEnd },
        };

    public static EdgeAllowance Load(DocumentNode saved) =>
        new(saved.Flag("in_months"), saved.Long("at_start", least: 0), saved.Long("at_end", least: 0));
}
