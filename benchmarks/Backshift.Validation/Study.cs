using Backshift.Validation.Studies;

namespace Backshift.Validation;

/// <summary>A Monte Carlo experiment.</summary>
/// <param name="Name">Its name on the command line, which also seeds it.</param>
/// <param name="Title">The heading of its tables.</param>
/// <param name="Design">The processes that it draws from, in words.</param>
/// <param name="Replicate">Draws the samples of one replication and records its figures.</param>
internal sealed record Study(string Name, string Title, string Design, Action<Replication> Replicate)
{
    public const int UsualReplications = 2000;
    public const int MostReplications = 100_000;

    public static IReadOnlyList<int> Sizes { get; } = [50, 200, 2000];

    public static IReadOnlyList<Study> All { get; } =
    [
        SeriesStudies.Moments,
        SeriesStudies.WhiteNoise,
        SeriesStudies.UnitRoots,
        IntegrationStudies.UnitRoots,
        IntegrationStudies.Cointegration,
        ArimaStudies.Autoregression,
        ArimaStudies.MovingAverage,
        ForecastStudies.Arima,
        ForecastStudies.Automatic,
        ForecastStudies.DieboldMariano,
        RegressionStudies.Residuals,
        RegressionStudies.Covariances,
        ClusterStudies.WeightsAndClusters,
        RegressionStudies.Gls,
        DynamicStudies.LaggedResponse,
        DynamicStudies.Instruments,
        DynamicStudies.DistributedLags,
        SpecificationStudies.Specification,
        SpecificationStudies.Breaks,
        SpecificationStudies.LikelihoodBreaks,
        PanelStudies.ShortPanels,
        PanelStudies.LongPanels,
        ClusterStudies.TwoWay,
        GarchStudies.Normal,
        GarchStudies.Known,
        GarchStudies.HeavyTails,
        GarchStudies.ValueAtRisk,
        RiskStudies.OutOfSample,
        LatentStudies.LongMemory,
        LatentStudies.LocalLevel,
        MultivariateStudies.Johansen,
        MultivariateStudies.Bands,
    ];

    /// <summary>The number of replications at each size. A costly study has fewer.</summary>
    public int Replications { get; init; } = UsualReplications;

    /// <summary>
    /// Each replication has a stream of its own and they are summed in order, so the threads change nothing.
    /// At the largest size, the costliest parts run in one replication of each <paramref name="thinning"/>.
    /// </summary>
    public Outcome Run(int observations, int replications, int seed, int threads, int thinning = 1)
    {
        long firstSeed = FirstSeed(observations, seed);
        var results = new Replication[replications];
        Parallel.For(0, replications, new ParallelOptions { MaxDegreeOfParallelism = threads }, RunOne);

        IEnumerable<Figure> figures = results
            .SelectMany(result => result.Entries)
            .GroupBy(entry => (entry.Kind, entry.Label))
            .Select(Figure.Of);
        IEnumerable<string> failures = results.Select(result => result.Failure).OfType<string>();
        return new Outcome(observations, replications, [.. figures], [.. failures]);

        void RunOne(int i)
        {
            bool runsCostlyParts = observations < Sizes[^1] || i % thinning == 0;
            results[i] = new Replication(observations, unchecked(firstSeed + i)) { RunsCostlyParts = runsCostlyParts };
            try
            {
                Replicate(results[i]);
            }
            catch (BackshiftException error)
            {
                results[i].Failure = error.Message;
            }
        }
    }

    /// <summary>A hash of the seed, the sample size and the name, with room after it for every replication.</summary>
    private long FirstSeed(int observations, int seed)
    {
        const long Prime = 1_000_003;
        long hash = ((long)seed << 16) + observations;
        foreach (char letter in Name)
        {
            hash = unchecked((hash * Prime) + letter);
        }

        return unchecked(hash * MostReplications);
    }
}
