namespace Backshift.Formulas;

/// <summary>
/// <c>rational(x,s,r)</c>: the transfer function w(L) / d(L) x of Box and Jenkins, with orders s above and r below.
/// The columns are the numerator's lags; the family that fits them estimates the denominator and divides by it.
/// </summary>
internal sealed class RationalLagTerm() : DistributedLagTerm("rational")
{
    public override DesignFeatures Needs => DesignFeatures.RationalLags;

    public override IEnumerable<Regressor> Expand(Call call, TermExpansion expansion)
    {
        call.RequireArguments(least: 3, most: 3, "rational(x,numerator order,denominator order)");
        int denominatorOrder = call.Integer(2, least: 0, most: Limits.Order);
        int numeratorOrder = call.Integer(1, least: 0, most: Limits.Order);
        for (int lag = 0; lag <= numeratorOrder; lag++)
        {
            Regressor column = expansion.SingleLag(Invariant($"{call.Text}[num{lag}]"), call, lag);
            yield return column with
            {
                DenominatorOrder = denominatorOrder,
            };
        }
    }
}
