using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Maps the unconstrained point that an optimiser moves to a model's coefficients, and back. AR factors move as the
/// inverse hyperbolic tangents of their partial autocorrelations, so that they stay stationary. MA coefficients move
/// freely: the exact likelihood is the same on both sides of the unit circle, which makes a maximum on it an ordinary
/// one. An AR factor with a fixed coefficient has no such form, and moves freely too.
/// </summary>
/// <remarks>The mapping holds one current point, so that reading its coefficients allocates nothing.</remarks>
internal sealed class ArmaParameterMapping
{
    /// <summary>
    /// How far an MA coefficient may pass its bound in the invertible region before it is far outside.
    /// </summary>
    private const double FarOutside = 0.3;

    private readonly ArmaStructure structure;
    private readonly double[] fixedValues;

    /// <summary>The place among the coefficients of each entry of a point.</summary>
    private readonly int[] free;

    /// <summary>Whether each coefficient belongs to a factor that moves as partial autocorrelations.</summary>
    private readonly bool[] isPartial;

    /// <summary>The current point: partial autocorrelations for those factors, and coefficients for the rest.</summary>
    private readonly double[] parameters;
    private readonly double[] coefficients;

    /// <param name="structure">The model.</param>
    /// <param name="fixedValues">The value of each fixed coefficient, and NaN for the others; null fixes none.</param>
    public ArmaParameterMapping(ArmaStructure structure, double[]? fixedValues)
    {
        this.structure = structure;
        this.fixedValues = fixedValues ?? Vectors.Filled(structure.Count, double.NaN);
        parameters = new double[structure.Count];
        coefficients = new double[structure.Count];

        free = new int[structure.Count - Vectors.CountObserved(this.fixedValues)];
        int next = 0;
        for (int i = 0; i < structure.Count; i++)
        {
            if (double.IsNaN(this.fixedValues[i]))
            {
                free[next] = i;
                next++;
            }
        }

        isPartial = new bool[structure.Count];
        foreach (ArmaFactor factor in structure.Factors)
        {
            isPartial.AsSpan(factor.Range).Fill(factor.IsAr && IsWhollyFree(factor));
        }
    }

    /// <summary>The length of a point, which is the number of free coefficients.</summary>
    public int Size => free.Length;

    private bool AnyFixed => free.Length < fixedValues.Length;

    /// <summary>Writes the fixed values over their places in <paramref name="values"/>.</summary>
    public void ImposeFixed(double[] values)
    {
        if (!AnyFixed)
        {
            return;
        }

        for (int i = 0; i < fixedValues.Length; i++)
        {
            if (!double.IsNaN(fixedValues[i]))
            {
                values[i] = fixedValues[i];
            }
        }
    }

    /// <summary>The point that has these coefficients; null where an AR factor is not stationary.</summary>
    public double[]? ToPoint(double[] values)
    {
        values.CopyTo(parameters, 0);
        foreach (ArmaFactor factor in structure.Factors)
        {
            bool movesAsPartials = factor.Order > 0 && isPartial[factor.Offset];
            if (movesAsPartials && !Polynomials.ToPartials(parameters.AsSpan(factor.Range)))
            {
                return null;
            }
        }

        var point = new double[free.Length];
        for (int j = 0; j < free.Length; j++)
        {
            int i = free[j];
            point[j] = isPartial[i] ? Math.Atanh(parameters[i]) : parameters[i];
        }

        return point;
    }

    /// <summary>Makes a point the current one, and returns the product of its AR factors' variances.</summary>
    public double MoveTo(ReadOnlySpan<double> point)
    {
        fixedValues.CopyTo(parameters, 0);
        double unexplained = 1;
        for (int j = 0; j < free.Length; j++)
        {
            int i = free[j];
            if (isPartial[i])
            {
                double partial = Tanh(point[j]);
                parameters[i] = partial;
                unexplained *= 1 - (partial * partial);
            }
            else
            {
                parameters[i] = point[j];
            }
        }

        return 1 / unexplained;
    }

    /// <summary>The coefficients at the current point, in a buffer that the next call reuses.</summary>
    public ReadOnlySpan<double> Coefficients()
    {
        for (int i = 0; i < parameters.Length; i++)
        {
            coefficients[i] = parameters[i];
        }

        for (int pair = 0; pair < structure.Periods.Length; pair++)
        {
            // A lone partial autocorrelation is its own coefficient.
            ArmaFactor factor = structure.ArFactor(pair);
            if (factor.Order > 1 && isPartial[factor.Offset])
            {
                Polynomials.FromPartials(coefficients.AsSpan(factor.Offset, factor.Order));
            }
        }

        return coefficients;
    }

    /// <summary>The coefficients a small step from the current point along one axis, in the same buffer.</summary>
    public ReadOnlySpan<double> CoefficientsAfterStep(int axis, double step)
    {
        int i = free[axis];
        double center = parameters[i];

        // The derivative of tanh is 1 - tanh^2.
        parameters[i] += isPartial[i] ? step * (1 - (center * center)) : step;
        ReadOnlySpan<double> moved = Coefficients();
        parameters[i] = center;
        return moved;
    }

    /// <summary>
    /// The coefficients at the current point, with each MA root inside the unit circle replaced by its reciprocal,
    /// which leaves the likelihood as it is.
    /// </summary>
    public double[] InvertibleCoefficients()
    {
        double[] values = [.. Coefficients()];
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (CanInvert(factor) && ArmaStructure.IsUnstable(factor, values))
            {
                Complex[] roots = ArimaRoots.Of(factor, values);
                Complex[] reflected = Array.ConvertAll(roots, root => root.Magnitude > 1 ? 1 / root : root);
                Array.Clear(values, factor.Offset, factor.Order);
                ArimaRoots.SetMaRoots(factor, reflected, values);
            }
        }

        return values;
    }

    /// <summary>
    /// Whether the current point has an MA factor far outside the invertible region, where the surface is stretched
    /// and an optimiser crawls. Inside it, the last coefficient is below 1 in size, and the first below the order.
    /// </summary>
    public bool IsFarFromInvertible()
    {
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (factor.Order == 0 || !CanInvert(factor))
            {
                continue;
            }

            double first = Math.Abs(parameters[factor.Offset]);
            double last = Math.Abs(parameters[factor.End - 1]);
            if (last > 1 + FarOutside || first > factor.Order + FarOutside)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The hyperbolic tangent, from one exponential.</summary>
    private static double Tanh(double x) => 1 - (2 / (Math.Exp(2 * x) + 1));

    private bool CanInvert(ArmaFactor factor) => !factor.IsAr && IsWhollyFree(factor);

    private bool IsWhollyFree(ArmaFactor factor) =>
        !AnyFixed || Vectors.CountObserved(fixedValues.AsSpan(factor.Range)) == 0;
}
