using System.Text;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Brings the rows of each id together, in the order in which the ids first come, by a merge sort whose runs lie on
/// disk. The rows of one id keep their order.
/// </summary>
/// <remarks>
/// An id's place is the number of other ids that came before it. A run is a sequence of rows in the order of their ids'
/// places, each after its place, and then <see cref="EndOfRun"/>.
/// </remarks>
internal sealed class Regrouping(TableBody body) : IDisposable
{
    /// <summary>The bytes of rows that are sorted in memory at once.</summary>
    public const int RunBytes = 16 << 20;

    private const int EndOfRun = -1;

    private readonly RowCodec codec = new(body.NeededColumns);
    private readonly List<BinaryReader> runs = [];

    /// <summary>The runs that have rows left, by the key of the next row of each.</summary>
    private readonly PriorityQueue<int, long> queue = new();
    private long rowCount;
    private long rowsGiven;

    public double Progress => rowsGiven / (double)Math.Max(1, rowCount);

    /// <summary>
    /// Reads all the rows, in runs of about <paramref name="runBytes"/>, and shows their times to
    /// <paramref name="latest"/>.
    /// </summary>
    public void Sort(NextRow next, int runBytes, LatestTime? latest)
    {
        var ids = new IdSet(numbersIds: true);
        using var unsorted = new MemoryStream();
        using var writer = new BinaryWriter(unsorted);
        List<long> keys = [];
        for (Row? row = next(out ParsedTime time); row is not null; row = next(out time))
        {
            if (unsorted.Length >= runBytes)
            {
                WriteRun(unsorted, keys, TemporaryFile.Create());
            }

            int offset = (int)unsorted.Length;
            keys.Add(SortKey(ids.Place(row[body.Collector.Id]), offset));

            // Each row follows its length in bytes, which is filled in once it is known.
            writer.Write(0);
            codec.Write(writer, row, time);
            int length = (int)unsorted.Length - offset - sizeof(int);
            BitConverter.TryWriteBytes(unsorted.GetBuffer().AsSpan(offset), length);

            latest?.Add(time);
            rowCount++;
        }

        // Rows that fit in one run never reach the disk.
        WriteRun(unsorted, keys, runs.Count == 0 ? new MemoryStream() : TemporaryFile.Create());
        for (int run = 0; run < runs.Count; run++)
        {
            Enqueue(run);
        }
    }

    /// <summary>The next of the sorted rows and its time; null at the end.</summary>
    public Row? Next(out ParsedTime time)
    {
        if (!queue.TryDequeue(out int run, out _))
        {
            time = default;
            return null;
        }

        Row row = codec.Read(runs[run], out time);
        Enqueue(run);
        rowsGiven++;
        return row;
    }

    public void Dispose() => runs.ForEach(run => run.Dispose());

    /// <summary>Orders by the id's place, in the high half, and then by where the row came, in the low half.</summary>
    private static long SortKey(int place, int position) => ((long)place << 32) + position;

    private static int PlaceIn(long key) => (int)(key >> 32);

    private static int PositionIn(long key) => (int)key;

    /// <summary>Moves the rows that are in memory to a new run.</summary>
    private void WriteRun(MemoryStream unsorted, List<long> keys, Stream target)
    {
        runs.Add(new BinaryReader(target));
        keys.Sort();
        byte[] bytes = unsorted.GetBuffer();
        using var run = new BinaryWriter(target, Encoding.UTF8, leaveOpen: true);
        foreach (long key in keys)
        {
            int offset = PositionIn(key);
            int length = BitConverter.ToInt32(bytes, offset);
            run.Write(PlaceIn(key));
            run.Write(bytes, offset + sizeof(int), length);
        }

        run.Write(EndOfRun);
        target.Position = 0;
        keys.Clear();
        unsorted.SetLength(0);
    }

    private void Enqueue(int run)
    {
        int place = runs[run].ReadInt32();
        if (place != EndOfRun)
        {
            queue.Enqueue(run, SortKey(place, run));
        }
    }
}
