using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The values from which the regressors' effects were learnt. Appended rows teach them nothing more.</summary>
/// <param name="Ranges">One for each regressor. A model of format version 1 has none.</param>
internal sealed record SeenRegressors(SeenRange[] Ranges)
{
    public const string SavedName = "seen_regressors";

    public static SeenRegressors Of(Design rows)
    {
        if (rows.Regressors.Length == 0)
        {
            return new SeenRegressors([]);
        }

        (_, Func<double[], double[]> take) = rows.Complete();
        return new SeenRegressors(Array.ConvertAll(rows.Regressors, column => SeenRange.Of(take(column.Values))));
    }

    public static SeenRegressors Load(DocumentNode mixture, int regressors)
    {
        SeenRange[] ranges = mixture.Has(SavedName)
            ? Array.ConvertAll(mixture.Children(SavedName), SeenRange.Load)
            : [];
        if (ranges.Length != 0 && ranges.Length != regressors)
        {
            throw DocumentNode.Damaged(SavedName);
        }

        return new SeenRegressors(ranges);
    }

    public IEnumerable<DocumentNode> Save() => Ranges.Select(range => range.Save());

    /// <summary>A warning for each measured regressor that goes far outside its range in the periods ahead.</summary>
    public IEnumerable<Warning> Warnings(TimeIndex time, Regressor[] regressors)
    {
        foreach ((Regressor column, SeenRange range) in regressors.Zip(Ranges))
        {
            int first = UsualRegressors.IsMeasured(column) ? Array.FindIndex(column.Values, range.IsFar) : -1;
            if (first < 0)
            {
                continue;
            }

            string least = Wording.Number(range.Least);
            string seen =
                range.Least == range.Most ? $"always {least}" : $"from {least} to {Wording.Number(range.Most)}";
            string text =
                $"The regressor {Wording.Quote(column.Name)} is {Wording.Number(column.Values[first])} at "
                + $"{time.Label(first)}, and in the fitted periods it was {seen}. Its effect so far out is a guess, "
                + "which the limits do not allow for. Check the value and its units.";
            yield return new Warning(WarningCode.Extrapolation, text);
        }
    }
}
