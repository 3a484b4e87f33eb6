namespace Backshift.Formulas;

/// <summary>
/// <c>spline(x,K)</c>: a natural cubic spline in K columns, on the term's K + 1 <see cref="Expression.Knots"/>. They
/// span what R's <c>ns(x, K)</c> does: the splines that are zero at the lowest knot.
/// </summary>
internal sealed class SplineTerm() : MultiColumnTerm("spline")
{
    /// <summary>With more, the columns of a truncated power basis are too nearly collinear.</summary>
    private const int MostColumns = 50;

    /// <summary>The K of a call, after checking its arguments.</summary>
    public static int Width(Call call)
    {
        call.RequireArguments(least: 2, most: 2, "spline(x,K)");
        return call.Integer(1, least: 1, MostColumns);
    }

    public override IEnumerable<Regressor> Expand(Call call, TermExpansion expansion)
    {
        int width = Width(call);
        if (call.Knots is null)
        {
            throw new InputException($"The knots of {Wording.Quote(call.Text)} are not known. Fit the model again.");
        }

        Regressor Column(int number)
        {
            Call piece = SplineColumn.Of(call, number);
            return expansion.SingleColumn(piece) with { Term = call };
        }

        return Enumerable.Range(1, width).Select(Column);
    }
}
