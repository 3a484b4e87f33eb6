using System.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Steps in the ARMA coefficients that are small beside the distance over which the likelihood's curvature changes.
/// That is the distance to the unit circle, which for an MA root is never under 1 / n. A held coefficient has no step.
/// </summary>
internal static class HessianSteps
{
    /// <summary>The step where no root is near the unit circle.</summary>
    private const double LargestStep = 1e-4;

    /// <summary>Near the unit circle, the step as a share of the distance over which the curvature changes.</summary>
    private const double StepShare = 5e-3;

    /// <summary>Extrapolation has far less truncation error, so it can take longer steps, which round less.</summary>
    private const double LargestExtrapolatedStep = 2e-3;

    /// <summary>The share at which its truncation and rounding are about equal, by a Hessian in 34 digits.</summary>
    private const double ExtrapolatedShare = 3e-3;

    /// <summary>Steps for plain central differences, with the distance judged by partial autocorrelations.</summary>
    public static double[] Plain(ArmaOptimum optimum, bool[] held, int observations)
    {
        var steps = new double[optimum.Structure.Count];
        foreach (ArmaFactor factor in optimum.Structure.Factors)
        {
            double toCircle = 1 - ArmaStructure.LargestPartial(factor, optimum.Coefficients);
            double distance = factor.IsAr
                ? toCircle / Math.Max(1, factor.Order * factor.Order / 4)
                : Math.Max(toCircle, 1.0 / observations);
            SetFree(steps, factor, held, Math.Min(LargestStep, StepShare * distance));
        }

        return steps;
    }

    /// <summary>
    /// Steps for Richardson's extrapolation, with the distance judged by the roots. They are powers of two, so that
    /// adding one to a coefficient is exact.
    /// </summary>
    public static double[] ForExtrapolation(ArmaOptimum optimum, bool[] held, int observations)
    {
        var steps = new double[optimum.Structure.Count];
        foreach (ArmaFactor factor in optimum.Structure.Factors)
        {
            Complex[] roots = ArimaRoots.Of(factor, optimum.Coefficients);
            double distance = LeastOnCircle(roots, nearest: factor.IsAr ? 0 : 1.0 / observations);
            double step = Math.Min(LargestExtrapolatedStep, ExtrapolatedShare * distance);
            SetFree(steps, factor, held, Math.ScaleB(1, Math.ILogB(step)));
        }

        return steps;
    }

    /// <summary>
    /// The least modulus of a polynomial on the unit circle, at the angles of its inverse roots. A change of that size
    /// in a coefficient can put a root on the circle; where roots lie together, it is far less than their distance.
    /// </summary>
    private static double LeastOnCircle(Complex[] roots, double nearest)
    {
        double least = 1;
        foreach (Complex root in roots)
        {
            Complex onCircle = Complex.FromPolarCoordinates(1, root.Phase);
            double modulus = 1;
            foreach (Complex other in roots)
            {
                modulus *= Math.Max(nearest, (onCircle - other).Magnitude);
            }

            least = Math.Min(least, modulus);
        }

        return least;
    }

    private static void SetFree(double[] steps, ArmaFactor factor, bool[] held, double step)
    {
        for (int i = factor.Offset; i < factor.End; i++)
        {
            steps[i] = held[i] ? 0 : step;
        }
    }
}
