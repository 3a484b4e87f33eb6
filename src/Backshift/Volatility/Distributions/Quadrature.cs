namespace Backshift.Volatility;

/// <summary>
/// Expectations under a density, by double-exponential rules (Takahasi and Mori 1974) between the points where it or
/// the news of a shock has a kink: zero and the mode. Those rules keep about twelve digits on polynomial tails and at a
/// cusp alike.
/// </summary>
internal sealed class Quadrature
{
    /// <summary>The <see cref="NegativeShare"/> of any symmetric density.</summary>
    public const double SymmetricShare = 0.5;

    /// <summary>
    /// The trapezoid rule runs over t in these steps, between ends at which x is about 2e-19 and 4e50.
    /// </summary>
    private const double Step = 1.0 / 32;
    private const double FirstT = -4;
    private const double LastT = 5;

    /// <summary>A node of less weight than this adds nothing, and a function may overflow there.</summary>
    private const double NegligibleWeight = 1e-280;

    private readonly List<(double Z, double Weight)> nodes = [];
    private readonly IDensity density;

    /// <summary>Covers the line up to <paramref name="upper"/>.</summary>
    public Quadrature(IDensity density, double upper = double.PositiveInfinity)
    {
        this.density = density;
        double[] candidates = [0, density.Mode, upper];
        double[] cuts = [.. candidates.Where(cut => cut <= upper && double.IsFinite(cut)).Distinct().Order()];
        for (double t = FirstT; t <= LastT; t += Step)
        {
            // x covers a half-line, and x / (1 + x) the unit interval.
            double x = Math.Exp(Math.PI / 2 * Math.Sinh(t));
            double width = Step * Math.PI / 2 * Math.Cosh(t) * x;
            AddNode(cuts[0] - x, width);
            if (!double.IsFinite(upper))
            {
                AddNode(cuts[^1] + x, width);
            }

            for (int i = 1; i < cuts.Length; i++)
            {
                double length = cuts[i] - cuts[i - 1];
                AddNode(cuts[i - 1] + (length * x / (1 + x)), length * width / (1 + x) / (1 + x));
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
    public double NegativeShare(int power)
    {
        if (density.Mode == 0)
        {
            return SymmetricShare;
        }

        double negativePart = Expect(z => z < 0 ? Math.Pow(z, power) : 0);
        return negativePart / Expect(z => Math.Pow(z, power));
    }

    private void AddNode(double z, double width)
    {
        double weight = width * Math.Exp(density.Log(z, precision: 1).Value);
        if (weight > NegligibleWeight)
        {
            nodes.Add((z, weight));
        }
    }
}
