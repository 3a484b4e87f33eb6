namespace Backshift.Diagnostics;

/// <summary>Bartlett's formula for the covariance of sample autocorrelations.</summary>
internal static class Bartlett
{
    /// <summary>
    /// W(i, j), the sum over k from 1 of (rho(k + i) + rho(k - i) - 2 rho(i) rho(k)) (rho(k + j) + rho(k - j) - 2 rho(j) rho(k)), multiplied out
    /// in terms of <paramref name="convolved"/>, whose entry h is the sum over all k of rho(k) rho(k + h).
    /// </summary>
    public static double Covariance(IReadOnlyList<double> rho, double[] convolved, int i, int j) =>
        convolved[Math.Abs(i - j)] + convolved[i + j] + (2 * rho[i] * rho[j] * convolved[0]) - (2 * ((rho[i] * convolved[j]) + (rho[j] * convolved[i])));
}
