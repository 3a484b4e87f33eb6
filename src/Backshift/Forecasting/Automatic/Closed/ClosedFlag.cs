using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A value of a flag, or a level of a text column, at which the response has always been zero.</summary>
/// <param name="Columns">The places among the regressors of the term's columns.</param>
/// <param name="Values">Their values then.</param>
/// <param name="When">The condition in words.</param>
internal sealed record ClosedFlag(int[] Columns, double[] Values, string When)
{
    /// <summary>The flags that explain zeros, each of them some that those before it do not.</summary>
    public static ClosedFlag[] Find(Design rows)
    {
        List<ClosedFlag> candidates = [.. Candidates(rows)];
        int[] left = [.. ClosedStage.RowsInUse(rows.Response)];
        List<ClosedFlag> found = [];

        // The commonest comes first, since it may hold the others, as "closed" holds "public holiday".
        foreach (
            ClosedFlag flag in candidates.OrderByDescending(flag => left.Count(t => flag.Holds(rows.Regressors, t)))
        )
        {
            var attendance = new Attendance(places: 2);
            foreach (int t in left)
            {
                attendance.Add(flag.Holds(rows.Regressors, t) ? 1 : 0, rows.Response[t] != 0);
            }

            if (attendance.Closed(ClosedStage.FewestZeros, ClosedTimes.ZeroSignificance / candidates.Count)[1])
            {
                found.Add(flag);
                left = Array.FindAll(left, t => !flag.Holds(rows.Regressors, t));
            }
        }

        return [.. found];
    }

    public static ClosedFlag Load(DocumentNode saved, int regressors)
    {
        int[] columns = saved.Integers("columns", 0, regressors - 1);
        if (columns.Length == 0)
        {
            throw DocumentNode.Damaged("columns");
        }

        return new ClosedFlag(columns, saved.Numbers("values", columns.Length), saved.Text("when"));
    }

    public DocumentNode Save() =>
        new()
        {
            { "columns", Columns.Select(column => (double)column) },
            { "values", Values },
            { "when", When },
        };

    public bool Holds(Regressor[] regressors, int row)
    {
        for (int i = 0; i < Columns.Length; i++)
        {
            if (regressors[Columns[i]].Values[row] != Values[i])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Each value of a column that has two, and the level of a text column that has no column.</summary>
    private static IEnumerable<ClosedFlag> Candidates(Design rows)
    {
        Regressor[] regressors = rows.Regressors;
        IEnumerable<int> measured = Enumerable.Range(0, regressors.Length).Where(j => !regressors[j].IsDeterministic);
        foreach (IGrouping<Expression, int> term in measured.GroupBy(j => regressors[j].Term))
        {
            foreach (int j in term)
            {
                IEnumerable<double> observed = regressors[j].Values.Where((_, t) => !double.IsNaN(rows.Response[t]));
                double[] values = [.. observed.Distinct().Take(3)];
                foreach (double value in values.Length == 2 ? values : [])
                {
                    yield return new([j], [value], $"{Wording.Quote(regressors[j].Name)} is {Wording.Number(value)}");
                }
            }

            if (term.Key.Levels is [var first, _, _, ..])
            {
                string when = $"{Wording.Quote(term.Key.Text)} is {Wording.Quote(first)}";
                yield return new([.. term], new double[term.Count()], when);
            }
        }
    }
}
