using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Gauss-Newton over a model's free coefficients, with MA factors invertible and denominators stable, and AR factors too where <paramref name="stationary"/>.
/// Such a factor moves in its partial autocorrelations, whose range is a box, so that the other coefficients still settle when it meets the edge.
/// A factor with a fixed coefficient has no such form, and is only kept from crossing.
/// </summary>
internal sealed class StableSearch(ArimaEquation equation, IResiduals residuals, bool stationary, CancellationToken cancellation) : IResiduals
{
    /// <summary>How near to 1 a partial autocorrelation may come. The variance of an AR factor is unbounded there; an MA factor has no such trouble.</summary>
    private const double ArEdge = 1 - 1e-5, MaEdge = 1 - 1e-9;

    private readonly ArmaFactor[] factors = [.. equation.Structure.Factors.Where(factor => stationary || !factor.IsAr), .. equation.Rationals.Select(lag => lag.Denominator)];

    private IEnumerable<ArmaFactor> Boxed => factors.Where(factor => equation.FixedValues[factor.Range].All(double.IsNaN));

    /// <summary>The lowest minimum that the starts lead to.</summary>
    public (double[] Point, Minimum Minimum) Best(IEnumerable<double[]> starts)
    {
        (double[] Point, Minimum Minimum)? best = null;
        foreach (double[] start in starts)
        {
            // A later start must do better by more than rounding, so that the winner does not change with the data's units.
            (double[] Point, Minimum Minimum) found = Minimize(start);
            best = found.Minimum.Value < (best?.Minimum.Value ?? double.PositiveInfinity) * (1 - 1e-10) ? found : best;
        }

        return best ?? throw new InputException("With the fixed coefficients, no model was found whose MA part is invertible and whose denominators are stable. Fix them at other values.");
    }

    /// <summary>Whether every bounded factor has its roots outside the unit circle.</summary>
    public bool IsInside(double[] point) => factors.All(factor => ArmaStructure.LargestPartial(factor, point) < 1);

    /// <summary>The point with the free coefficients of each unstable factor shrunk until it is stable.</summary>
    public double[] Repaired(double[] start)
    {
        double[] point = [.. start];
        foreach (ArmaFactor factor in factors)
        {
            for (int attempt = 0; attempt < 200 && ArmaStructure.LargestPartial(factor, point) >= 1; attempt++)
            {
                for (int j = 0; j < factor.Order; j++)
                {
                    point[factor.Offset + j] *= double.IsNaN(equation.FixedValues[factor.Offset + j]) ? Math.Pow(0.98, j + 1) : 1;
                }
            }
        }

        return point;
    }

    double[]? IResiduals.At(double[] point) => Coefficients(point) is var plain && factors.Except(Boxed).All(factor => Admits(factor, plain)) ? residuals.At(plain) : null;

    double[][] IResiduals.Jacobian(double[] point)
    {
        double[] center = Coefficients(point);
        double[][] plain = residuals.Jacobian(center), chained = [.. plain];
        foreach (ArmaFactor factor in Boxed.Where(factor => factor.Order > 1))
        {
            for (int i = factor.Offset; i < factor.Offset + factor.Order; i++)
            {
                // The coefficients are linear in each partial autocorrelation, so a step of one gives the derivative exactly.
                double[] moved = Coefficients([.. point.Select((value, j) => j == i ? value + 1 : value)]);
                chained[i] = new double[plain[i].Length];
                for (int j = factor.Offset; j < factor.Offset + factor.Order; j++)
                {
                    Vectors.AddScaled(chained[i], plain[j], moved[j] - center[j]);
                }
            }
        }

        return chained;
    }

    private static bool Admits(ArmaFactor factor, double[] point) => ArimaRoots.Of(factor, point) is not [{ Magnitude: > 1 + 1e-9 }, ..];

    /// <summary>Changes an MA factor's signs to those of an AR one, and back.</summary>
    private static void Flip(ArmaFactor factor, double[] point) => Vectors.Scaled(point.AsSpan(factor.Range), -factor.Sign).CopyTo(point, factor.Offset);

    private (double[] Point, Minimum Minimum) Minimize(double[] start)
    {
        double[] point = Repaired(start), bounds = new double[start.Length];
        Array.ForEach(equation.Free, i => bounds[i] = double.PositiveInfinity);
        foreach (ArmaFactor factor in Boxed)
        {
            double edge = factor.IsAr ? ArEdge : MaEdge;
            Flip(factor, point);
            Polynomials.ToPartials(point.AsSpan(factor.Range));
            Flip(factor, point);
            for (int i = factor.Offset; i < factor.Offset + factor.Order; i++)
            {
                (point[i], bounds[i]) = (Math.Clamp(point[i], -edge, edge), edge);
            }
        }

        Minimum minimum = new GaussNewton(this, bounds, cancellation).Minimize(point);
        return (Coefficients(point), minimum);
    }

    private double[] Coefficients(double[] partials)
    {
        double[] point = [.. partials];
        foreach (ArmaFactor factor in Boxed)
        {
            Flip(factor, point);
            Polynomials.FromPartials(point.AsSpan(factor.Range));
            Flip(factor, point);
        }

        return point;
    }
}
