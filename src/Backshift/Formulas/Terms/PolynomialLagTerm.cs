namespace Backshift.Formulas;

/// <summary>
/// <c>pdl(x,lags,degree)</c>: the polynomial distributed lag of Almon (1965). The weight of lag j is a polynomial in j,
/// so column p is the sum over j of j^p x(t - j).
/// </summary>
/// <remarks>
/// An end restriction makes the polynomial zero at lag -1 (near), at one past the last lag (far), or at both. Each
/// end multiplies the weights by a factor, j + 1 or lags + 1 - j, and takes one column away.
/// </remarks>
internal sealed class PolynomialLagTerm() : DistributedLagTerm("pdl")
{
    private const int HighestDegree = 12;

    /// <summary>Only the first argument: near, far and both are not columns.</summary>
    public override IEnumerable<Expression> SeriesArguments(Call call) => [call.Arguments[0]];

    public override IEnumerable<Regressor> Expand(Call call, TermExpansion expansion)
    {
        call.RequireArguments(least: 3, most: 4, "pdl(x,lags,degree) or pdl(x,lags,degree,near|far|both)");
        EndRestriction ends = ReadEnds(call);
        int lags = call.Integer(1, least: 1, most: Limits.Regressors);
        int degree = call.Integer(2, least: ends.Count, most: Math.Min(lags + ends.Count, HighestDegree));
        for (int power = 0; power <= degree - ends.Count; power++)
        {
            string name = Invariant($"{call.Text}[{power}]");
            yield return expansion.WeightedLags(name, call, firstLag: 0, Weights(power, lags, ends));
        }
    }

    public override IEnumerable<Call> Shortenings(Call call)
    {
        int longest = (int)call.Number(1);
        int degree = (int)call.Number(2);
        for (int lags = Math.Clamp(degree, 1, longest); lags <= longest; lags++)
        {
            yield return Call.Of(Name, [call.Arguments[0], Constant.Of(lags), .. call.Arguments[2..]]);
        }
    }

    private static EndRestriction ReadEnds(Call call) =>
        call.Arguments.ElementAtOrDefault(3)?.Text.ToLowerInvariant() switch
        {
            null => new(Near: 0, Far: 0),
            "near" => new(Near: 1, Far: 0),
            "far" => new(Near: 0, Far: 1),
            "both" => new(Near: 1, Far: 1),
            _ => throw new InputException(
                $"The end restriction in {Wording.Quote(call.Text)} must be near, far or both."
            ),
        };

    private static double[] Weights(int power, int lags, EndRestriction ends)
    {
        var weights = new double[lags + 1];
        for (int j = 0; j <= lags; j++)
        {
            weights[j] = Math.Pow(j, power) * Math.Pow(j + 1, ends.Near) * Math.Pow(lags + 1 - j, ends.Far);
        }

        return weights;
    }

    /// <summary>The number of the polynomial's roots, 0 or 1, that are fixed at each end.</summary>
    private sealed record EndRestriction(int Near, int Far)
    {
        public int Count => Near + Far;
    }
}
