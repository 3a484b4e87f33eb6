using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>A local minimum of a sum of squares, at a point that has all the parameters of an equation.</summary>
internal sealed record EquationOptimum(double[] Point, double SumOfSquares, bool Converged);

/// <summary>
/// Gauss-Newton over a model's free coefficients, keeping MA factors invertible and denominators stable. Such a factor
/// moves in its partial autocorrelations, whose range is a box, so that the other coefficients still settle when it
/// meets a bound. A factor with a fixed coefficient has no such form, and is only kept from crossing the unit circle.
/// </summary>
internal sealed class StableSearch : IResiduals
{
    /// <summary>How near to 1 an AR partial autocorrelation may come. The variance is unbounded there.</summary>
    private const double ArBound = 1 - 1e-5;

    /// <summary>An MA factor has no such trouble, and may all but reach the unit circle.</summary>
    private const double MaBound = 1 - 1e-9;

    /// <summary>
    /// A later start must do better by this share, which is more than rounding, so that the winner does not change
    /// with the data's units.
    /// </summary>
    private const double Margin = 1e-10;

    /// <summary>What the inverse roots of an unstable start are multiplied by, until it is stable.</summary>
    private const double Shrinkage = 0.98;

    /// <summary>Fixed coefficients can keep a factor unstable however far the free ones shrink.</summary>
    private const int MostShrinks = 200;

    private readonly ArimaEquation equation;
    private readonly IResiduals residuals;
    private readonly CancellationToken cancellation;

    /// <summary>Every factor that must stay stable.</summary>
    private readonly ArmaFactor[] restricted;

    /// <summary>Those that move as partial autocorrelations.</summary>
    private readonly ArmaFactor[] boxed;

    /// <summary>Those that have a fixed coefficient.</summary>
    private readonly ArmaFactor[] partlyFixed;

    /// <param name="equation">The model and its data.</param>
    /// <param name="residuals">The residuals at a point of the equation.</param>
    /// <param name="stationary">Whether AR factors are kept stationary too.</param>
    /// <param name="cancellation">Stops the search.</param>
    public StableSearch(ArimaEquation equation, IResiduals residuals, bool stationary, CancellationToken cancellation)
    {
        this.equation = equation;
        this.residuals = residuals;
        this.cancellation = cancellation;
        restricted =
        [
            .. equation.Structure.Factors.Where(factor => stationary || !factor.IsAr),
            .. equation.Rationals.Select(lag => lag.Denominator),
        ];
        boxed = [.. restricted.Where(factor => equation.FixedCount(factor) == 0)];
        partlyFixed = [.. restricted.Where(factor => equation.FixedCount(factor) > 0)];
    }

    /// <summary>The lowest minimum that the starts lead to.</summary>
    public EquationOptimum Best(IEnumerable<double[]> starts)
    {
        var optima = new LocalOptima<EquationOptimum>(IsClearlyLower);
        foreach (double[] start in starts)
        {
            EquationOptimum found = Minimize(start);
            if (double.IsFinite(found.SumOfSquares))
            {
                optima.Add(found);
            }
        }

        if (optima.Best is not { } best)
        {
            throw new InputException(
                "With the fixed coefficients, no model was found whose MA part is invertible and whose denominators "
                    + "are stable. Fix them at other values."
            );
        }

        return best;
    }

    /// <summary>Whether every restricted factor has its roots outside the unit circle.</summary>
    public bool IsStable(double[] point) =>
        !Array.Exists(restricted, factor => ArmaStructure.IsUnstable(factor, point));

    /// <summary>The point with the free coefficients of each unstable factor shrunk until it is stable.</summary>
    public double[] Stabilized(double[] start)
    {
        double[] point = [.. start];
        foreach (ArmaFactor factor in restricted)
        {
            for (int shrinks = 0; shrinks < MostShrinks && ArmaStructure.IsUnstable(factor, point); shrinks++)
            {
                Shrink(factor, point);
            }
        }

        return point;
    }

    double[]? IResiduals.At(double[] partials)
    {
        double[] point = ToCoefficients(partials);
        foreach (ArmaFactor factor in partlyFixed)
        {
            if (ArimaRoots.LargestModulus(factor, point) > 1 + ArimaRoots.Rounding)
            {
                return null;
            }
        }

        return residuals.At(point);
    }

    /// <summary>
    /// The derivatives by the partial autocorrelations, by the chain rule from those by the coefficients.
    /// </summary>
    double[][] IResiduals.Jacobian(double[] partials)
    {
        double[] center = ToCoefficients(partials);
        double[][] byCoefficient = residuals.Jacobian(center);
        double[][] jacobian = [.. byCoefficient];

        // A lone partial autocorrelation is its own coefficient.
        foreach (ArmaFactor factor in boxed.Where(factor => factor.Order > 1))
        {
            for (int i = factor.Offset; i < factor.End; i++)
            {
                // The coefficients are linear in each partial autocorrelation, so a step of one is exact.
                double[] stepped = [.. partials];
                stepped[i] += 1;
                double[] moved = ToCoefficients(stepped);

                jacobian[i] = new double[byCoefficient[i].Length];
                for (int j = factor.Offset; j < factor.End; j++)
                {
                    Vectors.AddScaled(jacobian[i], byCoefficient[j], moved[j] - center[j]);
                }
            }
        }

        return jacobian;
    }

    private static bool IsClearlyLower(EquationOptimum found, EquationOptimum earlier) =>
        found.SumOfSquares < earlier.SumOfSquares * (1 - Margin);

    /// <summary>Changes an MA factor's signs to those of an AR one, and back.</summary>
    private static void SwapSignConvention(ArmaFactor factor, double[] point)
    {
        for (int i = factor.Offset; i < factor.End; i++)
        {
            point[i] *= -factor.Sign;
        }
    }

    private EquationOptimum Minimize(double[] start)
    {
        double[] partials = ToPartials(Stabilized(start));

        // A bound of zero holds a parameter where it is.
        var bounds = new double[start.Length];
        foreach (int place in equation.Free)
        {
            bounds[place] = double.PositiveInfinity;
        }

        foreach (ArmaFactor factor in boxed)
        {
            double bound = factor.IsAr ? ArBound : MaBound;
            for (int i = factor.Offset; i < factor.End; i++)
            {
                bounds[i] = bound;
                partials[i] = Math.Clamp(partials[i], -bound, bound);
            }
        }

        Minimum minimum = new GaussNewton(this, bounds, cancellation).Minimize(partials);
        return new EquationOptimum(ToCoefficients(partials), minimum.Value, minimum.Converged);
    }

    private void Shrink(ArmaFactor factor, double[] point)
    {
        for (int lag = 1; lag <= factor.Order; lag++)
        {
            int place = factor.Offset + lag - 1;
            if (double.IsNaN(equation.FixedValues[place]))
            {
                point[place] *= Math.Pow(Shrinkage, lag);
            }
        }
    }

    private double[] ToPartials(double[] point)
    {
        double[] partials = [.. point];
        foreach (ArmaFactor factor in boxed)
        {
            SwapSignConvention(factor, partials);
            Polynomials.ToPartials(partials.AsSpan(factor.Range));
            SwapSignConvention(factor, partials);
        }

        return partials;
    }

    private double[] ToCoefficients(double[] partials)
    {
        double[] point = [.. partials];
        foreach (ArmaFactor factor in boxed)
        {
            SwapSignConvention(factor, point);
            Polynomials.FromPartials(point.AsSpan(factor.Range));
            SwapSignConvention(factor, point);
        }

        return point;
    }
}
