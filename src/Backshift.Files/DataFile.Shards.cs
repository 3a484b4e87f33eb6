using Backshift.Forecasting;

namespace Backshift.Files;

// One share of the series.
public sealed partial class DataFile
{
    /// <summary>Which ids are read; null where all are.</summary>
    private Predicate<string>? keeps;
    private FolderShard? folderShard;

    /// <summary>
    /// Limits <see cref="ReadEach"/> to one share of the series. The shares together give each series once, and whole.
    /// </summary>
    /// <remarks>
    /// In a single file, and in a folder whose paths give the ids, a series goes by <see cref="Shard.Contains"/>. In
    /// any other folder, this call reads the ids of every file that may share a series with another. A series that lies
    /// in one file then goes with that file, so that the share need not read the rest. Every share must see the same
    /// files.
    /// </remarks>
    /// <param name="shard">The share.</param>
    /// <param name="byId">
    /// Whether every series must go by <see cref="Shard.Contains"/>, even if all the files must then be read. Saved
    /// models need this, so that a series stays in its share when the files change.
    /// </param>
    /// <returns>Tells whether one of the file's ids is in the share, as is needed to choose future values.</returns>
    /// <exception cref="InputException">The file has one series, or is damaged.</exception>
    /// <exception cref="InvalidOperationException">The rows have been read, or a share selected, already.</exception>
    public Predicate<string> SelectShard(Shard shard, bool byId = false)
    {
        ArgumentNullException.ThrowIfNull(shard);
        if (wasRead || keeps is not null)
        {
            throw new InvalidOperationException("A share can be selected only once, before the rows are read.");
        }

        if (!HasManySeries)
        {
            throw new InputException(Message.Of($"A share needs many series. Name their ids with {Setting.IdColumn}."));
        }

        if (source is FolderSource folder && HasIdColumn)
        {
            string[] idColumns = chain.JoinedId?.PartNames ?? [body.Collector.Names[body.Collector.Id]];
            folderShard = Reading(() => new FolderShard(shard, folder, body, idColumns, byId));
        }

        keeps = folderShard is null ? shard.Contains : folderShard.Contains;
        return keeps;
    }
}
