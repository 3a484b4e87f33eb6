namespace Backshift.Volatility;

/// <summary>The standardised shocks that breach a value at risk.</summary>
/// <param name="Quantile">The q below which they lie.</param>
/// <param name="Mean">E(z | z &lt; q).</param>
internal readonly record struct LowerTail(double Quantile, double Mean)
{
    public static LowerTail Of(IDensity density, double probability)
    {
        double quantile = density.Quantile(probability);
        return new LowerTail(quantile, new Quadrature(density, upper: quantile).Expect(z => z) / probability);
    }
}
