using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>What a command wants done with each series of a batch.</summary>
/// <param name="Sample">The season and periods to use.</param>
/// <param name="Work">The work for one series, which runs on many threads at once.</param>
/// <param name="Rendering">What turns its outcome into a record.</param>
/// <param name="Pool">What joins the outcomes into one result, in place of records; usually null.</param>
internal sealed record BatchPlan(SampleSelection Sample, Func<Job, Outcome> Work, Rendering Rendering, Pool? Pool)
{
    /// <summary>Work on all the series together, which takes the place of <see cref="Work"/>; usually null.</summary>
    public JointWork? Joint { get; init; }

    /// <summary>The saved models that the batch reads and writes; usually none.</summary>
    public BatchModels Models { get; init; } = new(source: null, destination: null, formula: null);

    /// <summary>Makes the page of --report for a share of the series, or with null, for all.</summary>
    public Func<Shard?, BatchPage> Page { get; init; } = BatchPage.OfResults;

    /// <summary>Opens the input once more if it is a folder, of which a shard reads only a part; else null.</summary>
    public Func<DataFile>? ReopenFolder { get; init; }
}

/// <summary>Works on all the series together, and gives each result's status with its outcome, if it has one.</summary>
internal delegate IEnumerable<(SeriesResult Status, Outcome? Outcome)> JointWork(
    Batch batch,
    IEnumerable<NamedTable> series,
    Table? commonFuture,
    CancellationToken cancellation
);

/// <summary>Joins the outcomes of a batch, which it is given in input order, into one result.</summary>
internal sealed record Pool(Action<Outcome> Add, IDescribable Result);
