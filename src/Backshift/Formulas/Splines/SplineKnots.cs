using Backshift.Data;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Formulas;

/// <summary>The <see cref="Expression.Knots"/> that a formula's splines learn from the sample, and keep.</summary>
internal static class SplineKnots
{
    private const string Key = "splines";

    public static bool IsSpline(Expression part) => part is Call { Definition: SplineTerm };

    /// <summary>
    /// The least and greatest value of a spline's argument, and evenly spaced quantiles between them, interpolated as
    /// type 7 of Hyndman and Fan (1996).
    /// </summary>
    /// <param name="spline">The term.</param>
    /// <param name="table">The table.</param>
    /// <param name="response">The left side, with NaN in the rows that do not count.</param>
    /// <exception cref="InputException">Two knots coincide.</exception>
    public static double[] Of(Call spline, Table table, double[] response)
    {
        int width = SplineTerm.Width(spline);
        double[] sorted = new Evaluator(table).Evaluate(spline.Arguments[0]).At(RowIndex.Observed(response).Periods);
        Array.Sort(sorted);
        double Knot(int k)
        {
            double position = (double)k * (sorted.Length - 1) / width;
            int below = (int)position;
            int above = Math.Min(below + 1, sorted.Length - 1);
            return sorted[below] + ((position - below) * (sorted[above] - sorted[below]));
        }

        // With no complete row any knots will do, and the design is refused for its lack of observations.
        double[] knots = [.. Enumerable.Range(0, width + 1).Select(k => sorted.Length == 0 ? k : Knot(k))];
        if (!NaturalSpline.AreRising(knots))
        {
            double shared = knots.Where((knot, k) => k > 0 && !(knot > knots[k - 1])).First();
            throw new InputException(
                $"Two knots of {Wording.Quote(spline.Text)} fall at {Wording.Number(shared)}, since too many "
                    + "observations have that value. Ask for fewer columns, or use factor()."
            );
        }

        return knots;
    }

    /// <summary>Adds the formula's knots, if it has any, to a saved state.</summary>
    public static void Save(Formula formula, DocumentNode saved)
    {
        static DocumentNode SaveOne(Expression term) => new() { { "term", term.Text }, { "knots", term.Knots! } };

        Expression[] splines = [.. formula.Parts.Where(part => part.Knots is not null).DistinctBy(part => part.Text)];
        if (splines.Length > 0)
        {
            saved.Add(Key, splines.Select(SaveOne));
        }
    }

    public static Formula Load(Formula formula, DocumentNode saved)
    {
        if (!formula.Parts.Any(IsSpline))
        {
            return formula;
        }

        DocumentNode[] splines = saved.Children(Key);
        Expression Loaded(Expression part)
        {
            double[] knots = Array.Find(splines, node => node.Text("term") == part.Text)?.Numbers("knots") ?? [];
            if (knots.Length != SplineTerm.Width((Call)part) + 1 || !NaturalSpline.AreRising(knots))
            {
                throw DocumentNode.Damaged("knots");
            }

            return part with
            {
                Knots = knots,
            };
        }

        return formula.RewriteParts(part => IsSpline(part) ? Loaded(part) : part);
    }
}
