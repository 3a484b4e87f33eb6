namespace Backshift.Volatility;

/// <summary>
/// Expectations under a density, by double-exponential rules between the points where it or the news of a shock has a kink: zero and the mode.
/// Those rules keep about twelve digits on polynomial tails and at a cusp alike.
/// </summary>
internal sealed class Quadrature
{
    private const double Step = 1.0 / 32;
    private readonly List<(double Z, double Weight)> nodes = [];
    private readonly IDensity density;

    /// <summary>Covers the line up to <paramref name="upper"/>.</summary>
    public Quadrature(IDensity density, double upper = double.PositiveInfinity)
    {
        this.density = density;
        double[] cuts = [.. new[] { 0, density.Mode, upper }.Where(cut => cut <= upper && double.IsFinite(cut)).Distinct().Order()];
        for (double t = -4; t <= 5; t += Step)
        {
            double x = Math.Exp(Math.PI / 2 * Math.Sinh(t)), width = Step * Math.PI / 2 * Math.Cosh(t) * x;
            Add(cuts[0] - x, width);
            Add(cuts[^1] + x, double.IsFinite(upper) ? 0 : width);
            for (int i = 1; i < cuts.Length; i++)
            {
                Add(cuts[i - 1] + ((cuts[i] - cuts[i - 1]) * x / (1 + x)), (cuts[i] - cuts[i - 1]) * width / (1 + x) / (1 + x));
            }
        }
    }

    /// <summary>The integral of a function times the density.</summary>
    public double Expect(Func<double, double> function)
    {
        double sum = 0;
        foreach ((double z, double weight) in nodes)
        {
            sum += weight * function(z);
        }

        return sum;
    }

    /// <summary>The share of E z^<paramref name="power"/>, for an even power, that negative values bring.</summary>
    public double NegativeShare(int power) => density.Mode == 0 ? 0.5 : Expect(z => z < 0 ? Math.Pow(z, power) : 0) / Expect(z => Math.Pow(z, power));

    private void Add(double z, double width)
    {
        if (width * Math.Exp(density.Log(z, 1).Value) is > 1e-280 and var weight)
        {
            nodes.Add((z, weight));
        }
    }
}
