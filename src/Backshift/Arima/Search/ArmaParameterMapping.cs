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

    /// <summary>The factors that move as two partial autocorrelations or more; a lone one is its coefficient.</summary>
    private readonly ArmaFactor[] mappedFactors;

    /// <summary>Room for a point other than the current one.</summary>
    private readonly double[] scratch;

    /// <param name="structure">The model.</param>
    /// <param name="fixedValues">The value of each fixed coefficient, and NaN for the others; null fixes none.</param>
    public ArmaParameterMapping(ArmaStructure structure, double[]? fixedValues)
    {
        this.structure = structure;
        this.fixedValues = fixedValues ?? Vectors.Filled(structure.Count, double.NaN);
        parameters = [.. this.fixedValues];
        coefficients = [.. this.fixedValues];
        scratch = new double[structure.Count];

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

        mappedFactors = Array.FindAll(structure.Factors, factor => factor.Order > 1 && isPartial[factor.Offset]);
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
        Span<double> mapped = scratch;
        values.CopyTo(mapped);
        foreach (ArmaFactor factor in structure.Factors)
        {
            bool movesAsPartials = factor.Order > 0 && isPartial[factor.Offset];
            if (movesAsPartials && !Polynomials.ToPartials(mapped[factor.Range]))
            {
                return null;
            }
        }

        var point = new double[free.Length];
        for (int j = 0; j < free.Length; j++)
        {
            int i = free[j];
            point[j] = isPartial[i] ? Math.Atanh(mapped[i]) : mapped[i];
        }

        return point;
    }

    /// <summary>Makes a point the current one, and returns the product of its AR factors' variances.</summary>
    public double MoveTo(ReadOnlySpan<double> point)
    {
        double unexplained = 1;
        for (int j = 0; j < free.Length; j++)
        {
            int i = free[j];
            double parameter = point[j];
            if (isPartial[i])
            {
                parameter = Tanh(parameter);
                unexplained *= 1 - (parameter * parameter);
            }

            parameters[i] = parameter;
            coefficients[i] = parameter;
        }

        foreach (ArmaFactor factor in mappedFactors)
        {
            Polynomials.FromPartials(coefficients.AsSpan(factor.Offset, factor.Order));
        }

        return 1 / unexplained;
    }

    /// <summary>The coefficients at the current point, in a buffer that the next move reuses.</summary>
    public ReadOnlySpan<double> Coefficients() => coefficients;

    /// <summary>Takes a lane that holds the current point a small step along one axis.</summary>
    public void StepInLane(ConcentratedLikelihood likelihood, int lane, int axis, double step)
    {
        int i = free[axis];
        if (isPartial[i])
        {
            // The derivative of tanh is 1 - tanh^2.
            step *= 1 - (parameters[i] * parameters[i]);
            foreach (ArmaFactor factor in mappedFactors)
            {
                if (i >= factor.Offset && i < factor.End)
                {
                    likelihood.Set(lane, FactorAfterStep(factor, i, step), factor.Offset);
                    return;
                }
            }
        }

        likelihood.Move(lane, i, step);
    }

    /// <summary>
    /// The derivatives of a wholly free factor's coefficients by the entry of a point that stands for one of them, in a
    /// buffer that the next call reuses.
    /// </summary>
    public ReadOnlySpan<double> Slopes(ArmaFactor factor, int place)
    {
        // The coefficients are linear in each parameter alone, so a long step gives the slopes exactly.
        double step = isPartial[place] ? 1 - (parameters[place] * parameters[place]) : 1;
        Span<double> slopes = FactorAfterStep(factor, place, step);
        for (int j = 0; j < slopes.Length; j++)
        {
            slopes[j] -= coefficients[factor.Offset + j];
        }

        return slopes;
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

    /// <summary>A factor's coefficients after a step in one of its parameters.</summary>
    private Span<double> FactorAfterStep(ArmaFactor factor, int place, double step)
    {
        Span<double> moved = scratch.AsSpan(0, factor.Order);
        for (int j = 0; j < moved.Length; j++)
        {
            moved[j] = parameters[factor.Offset + j];
        }

        moved[place - factor.Offset] += step;
        if (isPartial[place])
        {
            Polynomials.FromPartials(moved);
        }

        return moved;
    }

    private bool CanInvert(ArmaFactor factor) => !factor.IsAr && IsWhollyFree(factor);

    private bool IsWhollyFree(ArmaFactor factor) =>
        !AnyFixed || Vectors.CountObserved(fixedValues.AsSpan(factor.Range)) == 0;
}
