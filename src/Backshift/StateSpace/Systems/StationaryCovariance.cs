using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Solves the Lyapunov equation P = T P T' + Q for the covariance of a stationary state.</summary>
internal static class StationaryCovariance
{
    /// <summary>Once every entry of a power of T is below this, the later terms add nothing.</summary>
    private const double Negligible = 1e-30;

    /// <summary>If T^(2^40) has not died away, an eigenvalue is within about 1e-10 of the unit circle.</summary>
    private const int MostDoublings = 40;

    /// <summary>The stationary covariance, with zeros in the rows and columns of the diffuse states.</summary>
    /// <exception cref="InputException">The other states have no stationary distribution of their own.</exception>
    public static double[,] Of(SystemMatrices system, int[] diffuseStates)
    {
        int[] states = [.. Enumerable.Range(0, system.Size).Except(diffuseStates)];
        if (states.Any(i => diffuseStates.Any(j => system.Transition[i, j] != 0)))
        {
            throw new InputException(
                "The transition matrix makes a stationary state depend on a diffuse one. "
                    + "List that state as diffuse too."
            );
        }

        double[,] transition = Matrices.Select(system.Transition, states);
        double[,] shockCovariance = Matrices.Select(system.StateCovariance, states);
        double[,] block = SumByDoubling(transition, shockCovariance);

        var covariance = new double[system.Size, system.Size];
        for (int i = 0; i < states.Length; i++)
        {
            for (int j = 0; j < states.Length; j++)
            {
                covariance[states[i], states[j]] = block[i, j];
            }
        }

        return covariance;
    }

    /// <summary>
    /// The sum of T^j Q T'^j, with the number of terms doubled at each step. Every term is a covariance, so nothing
    /// cancels.
    /// </summary>
    private static double[,] SumByDoubling(double[,] transition, double[,] shockCovariance)
    {
        double[,] power = transition;
        double[,] sum = shockCovariance;
        for (int doublings = 0; !IsNegligible(power); doublings++)
        {
            if (doublings == MostDoublings)
            {
                throw new InputException(
                    "The transition matrix has an eigenvalue on or outside the unit circle, so there is no "
                        + "stationary start. Use a diffuse start for those states."
                );
            }

            sum = AddSymmetrized(sum, Matrices.Sandwich(power, sum));
            power = Matrices.Multiply(power, power);
        }

        return sum;
    }

    private static bool IsNegligible(double[,] power) =>
        power.Cast<double>().All(entry => Math.Abs(entry) < Negligible);

    /// <summary>A + (B + B') / 2.</summary>
    private static double[,] AddSymmetrized(double[,] a, double[,] b) =>
        Matrices.Create(a.GetLength(0), a.GetLength(1), (i, j) => a[i, j] + ((b[i, j] + b[j, i]) / 2));
}
