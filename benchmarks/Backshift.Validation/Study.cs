using Backshift.Validation.Studies;

namespace Backshift.Validation;

/// <summary>A Monte Carlo experiment.</summary>
/// <param name="Name">Its name on the command line, which also seeds it.</param>
/// <param name="Title">The heading of its tables.</param>
/// <param name="Design">The processes that it draws from, in words.</param>
/// <param name="Replicate">Draws the samples of one replication and records its figures.</param>
internal sealed record Study(string Name, string Title, string Design, Action<Replication> Replicate)
{
    public const int MostReplications = 100_000;

    public static IReadOnlyList<int> Sizes { get; } = [50, 200, 2000];

    public static IReadOnlyList<Study> All { get; } =
    [
        SeriesStudies.Moments, SeriesStudies.WhiteNoise, SeriesStudies.UnitRoots,
        ArimaStudies.Autoregression, ArimaStudies.MovingAverage, ForecastStudies.Arima, ForecastStudies.Automatic, ForecastStudies.DieboldMariano,
        RegressionStudies.Residuals, RegressionStudies.Covariances, RegressionStudies.Gls,
        DynamicStudies.LaggedResponse, DynamicStudies.Instruments, DynamicStudies.DistributedLags,
        PanelStudies.ShortPanels, PanelStudies.LongPanels,
        GarchStudies.Normal, GarchStudies.Known, GarchStudies.HeavyTails, GarchStudies.ValueAtRisk,
        LatentStudies.LongMemory, LatentStudies.LocalLevel,
    ];

    /// <summary>
    /// Each replication has a stream of its own and they are summed in order, so the threads change nothing.
    /// At the largest size, the costliest parts run in one replication of each <paramref name="thinning"/>.
    /// </summary>
    public Outcome Run(int observations, int replications, int seed, int threads, int thinning = 1)
    {
        long stream = Name.Aggregate(((long)seed << 16) + observations, (hash, letter) => unchecked((hash * 1_000_003) + letter));
        var results = new Replication[replications];
        Parallel.For(0, replications, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
        {
            results[i] = new Replication(observations, unchecked((stream * MostReplications) + i)) { RunsCostlyParts = observations < Sizes[^1] || i % thinning == 0 };
            try
            {
                Replicate(results[i]);
            }
            catch (BackshiftException error)
            {
                results[i].Failure = error.Message;
            }
        });
        return new Outcome(
            observations,
            replications,
            [.. results.SelectMany(result => result.Records).GroupBy(record => (record.Kind, record.Label)).Select(Figure.Of)],
            [.. results.Select(result => result.Failure).OfType<string>()]);
    }
}

/// <summary>What a study found at one sample size, with the message of every replication that the library refused.</summary>
internal sealed record Outcome(int Observations, int Replications, IReadOnlyList<Figure> Figures, IReadOnlyList<string> Failures)
{
    public Figure? Find(Measure kind, string label) => Figures.FirstOrDefault(figure => figure.Kind == kind && figure.Label == label);
}
