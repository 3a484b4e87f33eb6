using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A value of a flag, or a level of a text column, at which the response has always been zero.</summary>
/// <param name="Column">The place of its column among the regressors.</param>
/// <param name="Value">The column's value then.</param>
/// <param name="When">The condition in words.</param>
internal sealed record ClosedFlag(int Column, double Value, string When)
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

    /// <summary>
    /// The same rows, in which no factor is measured against a level that is always zero. That level would have no
    /// column to close it by, and the others would be collinear without it.
    /// </summary>
    public static Design WithOpenBaseLevels(Design rows)
    {
        int[] sales = [.. Enumerable.Range(0, rows.Length).Where(t => Math.Abs(rows.Response[t]) > 0)];
        Expression Rebased(Expression term)
        {
            Regressor[] dummies = Array.FindAll(rows.Regressors, column => column.Term.Text == term.Text);
            bool IsAtBase(int t) => Array.TrueForAll(dummies, dummy => dummy.Values[t] == 0);

            if (term.Levels is not { } levels || dummies.Length != levels.Length - 1 || sales.Any(IsAtBase))
            {
                return term;
            }

            string open = levels[1 + Array.FindIndex(dummies, dummy => sales.Any(t => dummy.Values[t] != 0))];
            return term with { Levels = [open, .. levels.Where(level => level != open)] };
        }

        Formula rebased = rows.Formula.RewriteParts(Rebased);
        if (rebased.Terms.Items.Zip(rows.Formula.Terms.Items).All(pair => pair.First.Levels == pair.Second.Levels))
        {
            return rows;
        }

        return Design.OnRows(rebased, rows.Table, rows.FirstRow, rows.FirstRow + rows.Length, rows.Table.Sample);
    }

    public static ClosedFlag Load(DocumentNode saved, int regressors) =>
        new(saved.Integer("column", 0, regressors - 1), saved.Number("value"), saved.Text("when"));

    public DocumentNode Save() =>
        new()
        {
            { "column", Column },
            { "value", Value },
            { "when", When },
        };

    public bool Holds(Regressor[] regressors, int row) => regressors[Column].Values[row] == Value;

    /// <summary>Each value of a column that has two.</summary>
    private static IEnumerable<ClosedFlag> Candidates(Design rows)
    {
        for (int j = 0; j < rows.Regressors.Length; j++)
        {
            Regressor column = rows.Regressors[j];
            IEnumerable<double> observed = column.Values.Where((_, t) => !double.IsNaN(rows.Response[t]));
            double[] values = [.. observed.Distinct().Take(3)];
            foreach (double value in values.Length == 2 && !column.IsDeterministic ? values : [])
            {
                yield return new ClosedFlag(j, value, InWords(column, value));
            }
        }
    }

    private static string InWords(Regressor column, double value)
    {
        if (column.Argument is not Call { Definition: LevelIndicator dummy })
        {
            return $"{Wording.Quote(column.Name)} is {Wording.Number(value)}";
        }

        string verb = value == 0 ? "is not" : "is";
        return $"{Wording.Quote(column.Term.Text)} {verb} {Wording.Quote(dummy.Level)}";
    }
}
