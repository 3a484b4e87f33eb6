using Backshift.Forecasting;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Finds the ids of a folder that belong to a shard, and the files that hold their rows.</summary>
/// <remarks>
/// Every shard comes to the same division on its own, and each id has exactly one owner, which reads all its rows.
/// Where the paths give the ids, an id goes by its hash, as in a single file. Otherwise the files are dealt out in
/// turn, and their ids are surveyed first. An id that lies in one file goes with that file. One that lies in several
/// goes by its hash, so that a folder with every id in every file is still shared evenly.
/// </remarks>
internal sealed class FolderShard
{
    /// <summary>Stands for the file of an id that lies in several.</summary>
    private const int Several = -1;

    private readonly Shard shard;
    private readonly IdSet ids = new(numbersIds: true);

    /// <summary>The file of each id, in the order of <see cref="ids"/>; empty unless files are dealt.</summary>
    private readonly List<int> fileOfId = [];

    /// <summary>For each file, whether it may hold rows of the shard.</summary>
    private readonly bool[] files;
    private readonly bool dealsFiles;

    /// <summary>Divides the folder, and leaves its rows at their start, limited to the files of the shard.</summary>
    /// <param name="shard">The share.</param>
    /// <param name="folder">The files.</param>
    /// <param name="body">Their rows, none of which has been read.</param>
    /// <param name="idColumns">The names of the columns that make the id.</param>
    /// <param name="byId">Whether every id must go by its hash.</param>
    public FolderShard(Shard shard, FolderSource folder, TableBody body, string[] idColumns, bool byId)
    {
        this.shard = shard;

        // All shards judge the columns by the same first rows, as a single run does.
        folder.EndSample();
        bool pathsGiveIds = Array.TrueForAll(idColumns, folder.Keys.Contains);

        // With fewer files than shards, dealing them out would leave some shards idle.
        dealsFiles = !pathsGiveIds && !byId && folder.Files.Count >= shard.Count;
        bool MayHoldOwn(FolderFile file, int place)
        {
            if (pathsGiveIds)
            {
                return shard.Contains(JoinedId.Of(Array.ConvertAll(idColumns, key => file.ValueOf(key)!)));
            }

            return !dealsFiles || shard.Takes(place);
        }

        files = [.. folder.Files.Select(MayHoldOwn)];
        Latest = body.Collector.AggregatingResolver is null ? null : new LatestTime();
        if (dealsFiles || Latest is not null)
        {
            if (Latest is null)
            {
                folder.Choose(FilesToSurvey(folder, idColumns));
            }

            body.SelectIdAndTime(withTime: Latest is not null);
            Survey(body);
            body.SelectNeeded();
        }

        folder.Choose(files);
        body.Restart();
    }

    /// <summary>Where the rows are aggregated, the latest time of any shard, to which every sum runs.</summary>
    public LatestTime? Latest { get; }

    /// <summary>Whether an id is the shard's. Where files are dealt, the survey has met every id that is.</summary>
    public bool Contains(string id)
    {
        if (ids.Find(id) is not { } place)
        {
            return !dealsFiles && shard.Contains(id);
        }

        int file = fileOfId[place];
        return file == Several ? shard.Contains(id) : shard.Takes(file);
    }

    /// <summary>
    /// The shard's own files, and all that may share an id. Two files cannot if their paths differ in a part of the id.
    /// </summary>
    private bool[] FilesToSurvey(FolderSource folder, string[] idColumns)
    {
        string[] idKeys = Array.FindAll(idColumns, folder.Keys.Contains);
        string[] knownParts =
        [
            .. folder.Files.Select(file => JoinedId.Of([.. idKeys.Select(key => file.ValueOf(key)!)])),
        ];
        ILookup<string, string> alike = knownParts.ToLookup(parts => parts, StringComparer.Ordinal);
        return [.. knownParts.Select((parts, place) => files[place] || alike[parts].Count() > 1)];
    }

    private void Survey(TableBody body)
    {
        string? presentId = null;
        int presentFile = 0;
        for (Row? row = body.NextOfAnyKind(); row is not null; row = body.NextOfAnyKind())
        {
            Latest?.Add(body.Collector.Time!.Read(row));
            ReadOnlySpan<char> id = row[body.Collector.Id];
            int file = FolderSource.FileOf(row.Number);
            bool isPresent = presentId is not null && file == presentFile && id.SequenceEqual(presentId);
            if (dealsFiles && !isPresent)
            {
                presentId = id.ToString();
                presentFile = file;
                Add(presentId, file);
            }
            else if (Latest is null)
            {
                body.SkipSameId(id);
            }
        }
    }

    private void Add(string id, int file)
    {
        int place = ids.Place(id);
        if (place == fileOfId.Count)
        {
            fileOfId.Add(file);
        }

        int earlier = fileOfId[place];
        if (earlier == file)
        {
            return;
        }

        fileOfId[place] = Several;
        if (shard.Contains(id))
        {
            files[file] = true;
            if (earlier != Several)
            {
                files[earlier] = true;
            }
        }
    }
}
