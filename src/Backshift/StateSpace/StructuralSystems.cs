using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Harvey's structural models: a level that is a random walk, perhaps with a slope that is another, and perhaps a season that sums to white noise.</summary>
internal static class StructuralSystems
{
    private const int LongestSeason = 400;

    /// <summary>The family with the given parts, all diffuse at the start. A period of 1 is no season.</summary>
    public static SystemFamily Create(string name, bool slope, int period)
    {
        if (period > LongestSeason)
        {
            throw new InputException(Invariant($"A season of {period} periods is past the structural model's limit of {LongestSeason}. Use local-trend with fourier(K) terms as regressors."));
        }

        string[] parts = ["level", .. slope ? (string[])["slope"] : [], .. period > 1 ? (string[])["seasonal"] : []];
        string[] states = [.. parts, .. Enumerable.Range(1, Math.Max(0, period - 2)).Select(lag => Invariant($"lag(seasonal,{lag})"))];
        int size = states.Length, season = slope ? 2 : 1;
        double[] observation = [.. states.Select((_, i) => i == 0 || i == season ? 1.0 : 0)];
        double[,] transition = Matrices.Create(size, size, (i, j) => i < season ? (j >= i && j < season ? 1 : 0) : i == season ? (j >= season ? -1 : 0) : j == i - 1 ? 1 : 0);
        var start = new KalmanState([new double[size]], new double[size, size], null) { DiffuseDirections = [.. states.Select((_, i) => StateSpaceSystem.Axis(i, size))] };
        return new SystemFamily(name, [.. parts.Append("noise").Select(part => new SystemParameter(part + "_variance", ParameterKind.Variance))], variances =>
        {
            var shocks = new double[size, size];
            for (int i = 0; i < parts.Length; i++)
            {
                shocks[i, i] = variances[i];
            }

            return new StateSpaceSystem(new SystemMatrices(observation, transition, shocks, variances[^1]), start, states);
        });
    }
}
