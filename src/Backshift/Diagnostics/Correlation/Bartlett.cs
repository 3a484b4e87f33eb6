namespace Backshift.Diagnostics;

/// <summary>
/// Bartlett's formula for the covariance of sample autocorrelations (Brockwell and Davis 1991, chapter 7).
/// </summary>
internal static class Bartlett
{
    /// <summary>
    /// W(i, j), the sum over k from 1 of
    /// (rho(k + i) + rho(k - i) - 2 rho(i) rho(k)) (rho(k + j) + rho(k - j) - 2 rho(j) rho(k)), multiplied out.
    /// </summary>
    /// <param name="rho">The autocorrelations, from lag 0.</param>
    /// <param name="convolved">For each h from 0, the sum over all k of rho(k) rho(k + h).</param>
    /// <param name="i">One lag.</param>
    /// <param name="j">The other.</param>
    public static double Covariance(IReadOnlyList<double> rho, double[] convolved, int i, int j)
    {
        double shiftedTerms = convolved[Math.Abs(i - j)] + convolved[i + j];
        double squaredTerm = 2 * rho[i] * rho[j] * convolved[0];
        double crossTerms = 2 * ((rho[i] * convolved[j]) + (rho[j] * convolved[i]));
        return shiftedTerms + squaredTerm - crossTerms;
    }
}
