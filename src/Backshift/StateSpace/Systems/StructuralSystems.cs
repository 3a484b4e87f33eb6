namespace Backshift.StateSpace;

/// <summary>
/// The structural models of Harvey (1989): y = level + seasonal + noise. The level is a random walk, perhaps with a
/// slope that is another, and the seasonal's sum over a cycle is white noise.
/// </summary>
/// <remarks>The states are the level, any slope, and any seasonal followed by its first period - 2 lags.</remarks>
internal static class StructuralSystems
{
    private const int LongestSeason = 400;
    private const int LevelState = 0;
    private const int SlopeState = 1;

    /// <summary>The family with the given parts, all diffuse at the start. A period of 1 is no season.</summary>
    public static SystemFamily Create(string name, bool slope, int period)
    {
        if (period > LongestSeason)
        {
            throw new InputException(
                Invariant($"A season of {period} periods is past the structural model's limit of {LongestSeason}. ")
                    + "Use local-trend with fourier(K) terms as regressors."
            );
        }

        string[] components = Components(slope, period);
        string[] states = [.. components, .. SeasonalLags(period)];
        int size = states.Length;
        var observation = new double[size];
        var transition = new double[size, size];
        AddTrend(observation, transition, slope);
        if (period > 1)
        {
            AddSeason(observation, transition, seasonalState: components.Length - 1);
        }

        KalmanState start = DiffuseStart(size);
        SystemParameter[] parameters = Array.ConvertAll([.. components, "noise"], VarianceOf);
        return new SystemFamily(name, parameters, Build);

        StateSpaceSystem Build(double[] variances)
        {
            var stateCovariance = new double[size, size];
            for (int i = 0; i < components.Length; i++)
            {
                stateCovariance[i, i] = variances[i];
            }

            var matrices = new SystemMatrices(observation, transition, stateCovariance, NoiseVariance: variances[^1]);
            return new StateSpaceSystem(matrices, start, states);
        }
    }

    /// <summary>The states that have shocks of their own.</summary>
    private static string[] Components(bool slope, int period)
    {
        List<string> components = ["level"];
        if (slope)
        {
            components.Add("slope");
        }

        if (period > 1)
        {
            components.Add("seasonal");
        }

        return [.. components];
    }

    private static IEnumerable<string> SeasonalLags(int period) =>
        Enumerable.Range(1, Math.Max(0, period - 2)).Select(lag => Invariant($"lag(seasonal,{lag})"));

    private static SystemParameter VarianceOf(string component) => new(component + "_variance", ParameterKind.Variance);

    private static void AddTrend(double[] observation, double[,] transition, bool slope)
    {
        observation[LevelState] = 1;
        transition[LevelState, LevelState] = 1;
        if (slope)
        {
            transition[LevelState, SlopeState] = 1;
            transition[SlopeState, SlopeState] = 1;
        }
    }

    /// <summary>The next seasonal is minus the sum of the last period - 1, and each lag takes the one before.</summary>
    private static void AddSeason(double[] observation, double[,] transition, int seasonalState)
    {
        observation[seasonalState] = 1;
        transition[seasonalState, seasonalState] = -1;
        for (int lagState = seasonalState + 1; lagState < observation.Length; lagState++)
        {
            transition[seasonalState, lagState] = -1;
            transition[lagState, lagState - 1] = 1;
        }
    }

    private static KalmanState DiffuseStart(int size)
    {
        double[][] axes = [.. Enumerable.Range(0, size).Select(state => StateSpaceSystem.Axis(state, size))];
        return new KalmanState([new double[size]], new double[size, size], axes);
    }
}
