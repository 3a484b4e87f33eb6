using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The saved models of many series, as <see cref="Batch.SaveTo"/> wrote them. Only the ids and their places in the
/// stream are held, and each model is read when it is needed. It is safe across threads.
/// </summary>
/// <example>
/// <code>
/// using FileStream lastMonth = File.OpenRead("models.jsonl");
/// var batch = new Batch { SavedModels = ModelArchive.Open(lastMonth) };
/// var results = batch.Forecast(newRows, new Forecaster(), horizon: 12);
/// </code>
/// </example>
public sealed partial class ModelArchive
{
    private readonly ArchiveIndex index;

    private ModelArchive(ArchiveIndex index, IReadOnlyList<string> ids)
    {
        this.index = index;
        Ids = ids;
    }

    /// <summary>The ids of the series, failed ones too, in the order in which they were saved.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>
    /// The model that the batch was given, with which to fit a new series; null if the batch fitted nothing.
    /// </summary>
    public Model? Model => Settings.Model;

    internal ArchiveSettings Settings => index.Settings;

    private Shard[] Shards { get; init; } = [];

    /// <summary>Reads the rest of a stream once, to check it and to find each model.</summary>
    /// <param name="stream">A stream that can seek. It must stay open while the archive is used.</param>
    /// <exception cref="InputException">
    /// The stream cannot seek, holds something else, is cut off or damaged, or is of a newer format.
    /// </exception>
    public static ModelArchive Open(Stream stream)
    {
        var index = new ArchiveIndex(RequireSeeking(stream));
        return new ModelArchive(index, index.Ids.AsReadOnly());
    }

    /// <summary>Whether a stream stands at the start of an archive, whole or not. Its position stays.</summary>
    /// <exception cref="InputException">The stream cannot seek.</exception>
    public static bool IsArchive(Stream stream)
    {
        var start = new byte[SavedFormat.ArchiveStart.Length];
        int count = RequireSeeking(stream).ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position -= count;
        return SavedFormat.ArchiveStart.SequenceEqual(start);
    }

    /// <summary>The model of one series; null if the id is unknown, or the series has never had a model.</summary>
    /// <exception cref="InputException">The model is damaged.</exception>
    public FittedModel? Find(string id) => FindSeries(Guard.NotNull(id))?.LoadModel();

    /// <summary>The part for one share of the series, so that the others do not seem to have vanished.</summary>
    public ModelArchive ForShard(Shard shard)
    {
        ArgumentNullException.ThrowIfNull(shard);
        return new ModelArchive(index, [.. Ids.Where(shard.Contains)]) { Shards = [.. Shards, shard] };
    }

    /// <summary>The number of series.</summary>
    public override string ToString() => Invariant($"Saved models of {Ids.Count} series");

    internal bool Has(string id) => index.Has(id) && Array.TrueForAll(Shards, shard => shard.Contains(id));

    internal ArchiveEntry? FindSeries(string id) => Has(id) ? index.ReadSeries(id) : null;

    internal ArchiveEntry? FindSum(string id) => index.ReadSum(id);

    private static Stream RequireSeeking(Stream stream)
    {
        if (Guard.NotNull(stream) is not { CanSeek: true, CanRead: true })
        {
            throw new InputException(
                "The saved models of many series are read by id, so they need a file or a stream that can seek."
            );
        }

        return stream;
    }
}
