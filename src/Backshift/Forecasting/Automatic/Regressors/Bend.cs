using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The columns that let one regressor's effect be a curve, as when demand rises in both heat and cold. With the
/// regressor itself they span a <see cref="NaturalSpline"/>.
/// </summary>
/// <param name="Column">The regressor's place among the formula's columns.</param>
/// <param name="Knots">At least three, rising.</param>
/// <param name="Range">The values that were seen. Far outside them the curve is held flat.</param>
internal sealed record Bend(int Column, double[] Knots, SeenRange Range)
{
    private const int FewestKnots = 3;

    /// <summary>Few real curves need more.</summary>
    private const int MostKnots = 5;

    /// <summary>A knot beyond the first three needs this many further observations.</summary>
    private const int ObservationsPerKnot = 100;

    /// <summary>Fewer observations than this cannot tell a curve from a line and an odd value.</summary>
    private const int FewestObservations = 24;

    /// <summary>The share of the values beyond each outer knot, which gives each straight tail its slope.</summary>
    private const double TailShare = 0.05;

    /// <summary>The number of columns.</summary>
    public int Width => Knots.Length - 2;

    /// <summary>
    /// A bend with knots at quantiles of the distinct values, so that a discount that is mostly zero has them among
    /// its other values. Null for a flag, for a short series, and for a column that drifts, whose curve would only be
    /// the response's own path.
    /// </summary>
    /// <param name="column">The regressor's place.</param>
    /// <param name="values">Its values where the response is observed.</param>
    public static Bend? Of(int column, double[] values)
    {
        double[] distinct = [.. values.Distinct().Order()];
        if (distinct.Length < FewestKnots || values.Length < FewestObservations || Drift.IsIn(values))
        {
            return null;
        }

        int affordable = FewestKnots + (values.Length / ObservationsPerKnot);
        int count = Math.Min(distinct.Length, Math.Min(affordable, MostKnots));
        double Knot(int k)
        {
            double share = TailShare + ((1 - (2 * TailShare)) * k / (count - 1));
            return distinct[(int)Math.Round(share * (distinct.Length - 1))];
        }

        return new Bend(column, [.. Enumerable.Range(0, count).Select(Knot).Distinct()], SeenRange.Of(values));
    }

    public static Bend Load(DocumentNode saved, int regressors)
    {
        double[] knots = saved.Numbers("knots");
        if (knots.Length < FewestKnots || !NaturalSpline.AreRising(knots))
        {
            throw DocumentNode.Damaged("knots");
        }

        return new Bend(saved.Integer("column", 0, regressors - 1), knots, SeenRange.Load(saved.Child("range")));
    }

    public DocumentNode Save() =>
        new()
        {
            { "column", Column },
            { "knots", Knots },
            { "range", Range.Save() },
        };

    /// <summary>The regressor with each value far outside the history moved to the nearest that is not.</summary>
    public Regressor Held(Regressor column) => column with { Values = Array.ConvertAll(column.Values, Range.Hold) };

    /// <summary>The further columns of a regressor that has been <see cref="Held"/>.</summary>
    public IEnumerable<Regressor> Columns(Regressor held) =>
        Enumerable
            .Range(0, Width)
            .Select(k => held with { Values = Array.ConvertAll(held.Values, x => NaturalSpline.Curve(Knots, k, x)) });
}
