namespace Backshift.Forecasting;

// Going on from the models of an earlier run.
public sealed partial record Batch
{
    /// <summary>
    /// The models of an earlier run. A series that has one is not fitted: its model takes in its new rows. Any other is
    /// fitted afresh. Saved series that the data lacks come last, with no rows. Warnings tell which are new, have
    /// vanished, or failed before.
    /// </summary>
    /// <remarks>Work that is given to <see cref="Run"/> gets its model from <see cref="BatchItem.Fit"/>.</remarks>
    [JsonIgnore]
    public ModelArchive? SavedModels { get; init; }

    /// <summary>
    /// A stream to which each series' model is written as its result is given, for <see cref="ModelArchive.Open"/>.
    /// The archive is whole once the last result has been read, and is refused otherwise. The stream stays open, and
    /// must not be that of <see cref="SavedModels"/>.
    /// </summary>
    /// <inheritdoc cref="SavedModels" path="/remarks"/>
    [JsonIgnore]
    public Stream? SaveTo { get; init; }
}
