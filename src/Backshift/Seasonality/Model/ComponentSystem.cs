using Backshift.StateSpace;

namespace Backshift.Seasonality;

/// <summary>
/// Harvey's (1989) basic structural model with a trigonometric season: a local linear trend, a pair of states for each
/// harmonic, and noise, to which days and weeks add an AR(1). Variances are relative to those of the noise and the
/// level together.
/// </summary>
/// <remarks>
/// The season does not start diffuse. Harmonic j starts with the variance size / j^decay, both estimated, which shrinks
/// a weak season, nests the model with none, and settles the places that are never observed.
/// </remarks>
/// <param name="Period">The season's length; 1 for none.</param>
/// <param name="HasMemory">Whether the irregular has an AR(1) part.</param>
/// <param name="Parameters">The parameters in the order of <see cref="Priors"/>, each on an unbounded scale.</param>
internal sealed record ComponentSystem(int Period, bool HasMemory, double[] Parameters)
{
    public const int LevelState = 0;
    private const int SlopeState = 1;
    private const int MemoryState = 2;

    /// <summary>No variance is further than exp of this from the noise's, so the filter keeps its digits.</summary>
    private const double LargestLogRatio = 20;

    /// <summary>An AR(1) that lasted longer than this would be a second trend.</summary>
    private const double LargestMemory = 0.95;

    /// <summary>The log odds of the level's variance against the noise's, and the log of the slope's.</summary>
    private static readonly Prior[] TrendPriors = [new(-1, 2.5), new(-8, 5)];

    /// <summary>The log of the AR(1)'s variance, and the log odds of its coefficient.</summary>
    private static readonly Prior[] MemoryPriors = [new(0, 3), new(1, 2)];

    /// <summary>The log of the variance of a place's change in one cycle; the log of the size; and the decay.</summary>
    private static readonly Prior[] SeasonPriors = [new(-3.5, 2.5), new(3, 8), new(1, 1)];

    /// <summary>
    /// Wide normal priors. They matter only where the likelihood is flat, as in a short series, whose variances would
    /// otherwise often be exactly zero.
    /// </summary>
    private Prior[] Priors => [.. TrendPriors, .. HasMemory ? MemoryPriors : [], .. Period > 1 ? SeasonPriors : []];

    private int FirstSeasonState => MemoryState + (HasMemory ? 1 : 0);

    private int FirstSeasonParameter => TrendPriors.Length + (HasMemory ? MemoryPriors.Length : 0);

    /// <summary>The system at the means of its priors.</summary>
    public static ComponentSystem Usual(int period, bool hasMemory)
    {
        var empty = new ComponentSystem(period, hasMemory, []);
        return empty with { Parameters = Array.ConvertAll(empty.Priors, prior => prior.Mean) };
    }

    public ComponentSystem WithoutSeason() => new(Period: 1, HasMemory, Parameters[..FirstSeasonParameter]);

    /// <summary>Minus the log of the prior density, up to a constant.</summary>
    public double Penalty() =>
        Priors.Zip(Parameters, (prior, value) => Math.Pow((value - prior.Mean) / prior.Deviation, 2)).Sum() / 2;

    /// <summary>The season in a state.</summary>
    public double SeasonOf(double[] state)
    {
        double sum = 0;
        for (int i = FirstSeasonState; i < state.Length; i += 2)
        {
            sum += state[i];
        }

        return sum;
    }

    public (SystemMatrices Matrices, KalmanState Start) Build()
    {
        int size = FirstSeasonState + Period - 1;
        double levelShare = Logistic(Parameters[0]);
        var system = new SystemMatrices(
            new double[size],
            new double[size, size],
            new double[size, size],
            1 - levelShare
        );
        var start = new double[size, size];

        system.Observation[LevelState] = 1;
        system.Transition[LevelState, LevelState] = 1;
        system.Transition[LevelState, SlopeState] = 1;
        system.Transition[SlopeState, SlopeState] = 1;
        system.StateCovariance[LevelState, LevelState] = levelShare;
        system.StateCovariance[SlopeState, SlopeState] = Variance(Parameters[1]);
        if (HasMemory)
        {
            AddMemory(system, start);
        }

        for (int harmonic = 1; 2 * harmonic <= Period; harmonic++)
        {
            AddHarmonic(system, start, harmonic);
        }

        double[][] diffuse = [StateSpaceSystem.Axis(LevelState, size), StateSpaceSystem.Axis(SlopeState, size)];
        return (system, new KalmanState([new double[size]], start, diffuse));
    }

    private static double Variance(double log) => Math.Exp(Math.Min(log, LargestLogRatio));

    private static double Logistic(double logOdds) => 1 / (1 + Variance(-logOdds));

    private void AddMemory(SystemMatrices system, double[,] start)
    {
        double variance = Variance(Parameters[TrendPriors.Length]);
        double coefficient = LargestMemory * Logistic(Parameters[TrendPriors.Length + 1]);
        system.Observation[MemoryState] = 1;
        system.Transition[MemoryState, MemoryState] = coefficient;
        system.StateCovariance[MemoryState, MemoryState] = variance;
        start[MemoryState, MemoryState] = variance / (1 - (coefficient * coefficient));
    }

    /// <summary>A rotation of two states; or for the fastest wave, one state that changes its sign.</summary>
    private void AddHarmonic(SystemMatrices system, double[,] start, int harmonic)
    {
        double drift = 2 * Variance(Parameters[FirstSeasonParameter]) / (Period * Period);
        double decay = Parameters[FirstSeasonParameter + 2];
        double size = Variance(Parameters[FirstSeasonParameter + 1] - (decay * Math.Log(harmonic)));
        int first = FirstSeasonState + (2 * (harmonic - 1));
        system.Observation[first] = 1;
        if (2 * harmonic == Period)
        {
            system.Transition[first, first] = -1;
            system.StateCovariance[first, first] = drift / 2;
            start[first, first] = size / 2;
            return;
        }

        (double sine, double cosine) = double.SinCosPi(2.0 * harmonic / Period);
        system.Transition[first, first + 1] = sine;
        system.Transition[first + 1, first] = -sine;
        for (int state = first; state <= first + 1; state++)
        {
            system.Transition[state, state] = cosine;
            system.StateCovariance[state, state] = drift;
            start[state, state] = size;
        }
    }

    private readonly record struct Prior(double Mean, double Deviation);
}
