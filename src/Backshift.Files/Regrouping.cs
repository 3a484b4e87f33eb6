using System.Runtime.InteropServices;
using Backshift.Data;

namespace Backshift.Files;

/// <summary>
/// Brings the rows of each id together, in the order in which the ids first come, by a merge sort whose runs lie on disk.
/// Only the cells that are needed are kept.
/// </summary>
internal sealed class Regrouping : IDisposable
{
    /// <summary>The bytes of rows that are sorted in memory at once.</summary>
    public const int RunBytes = 16 << 20;

    private readonly List<BinaryReader> runs = [];
    private readonly PriorityQueue<int, long> queue = new();
    private readonly Row row = new();
    private readonly Body body;
    private char[] cell = new char[64];
    private long total, done;

    public Regrouping(Body body) => this.body = body;

    public double Progress => done / (double)Math.Max(1, total);

    /// <summary>
    /// Reads all the rows, in runs of about <paramref name="runBytes"/>, and shows their times to
    /// <paramref name="latest"/>.
    /// </summary>
    public void Sort(int runBytes, LatestStamp? latest)
    {
        var ids = new IdSet(numbersIds: true);
        using var writer = new BinaryWriter(new MemoryStream());
        List<long> records = [];
        for (; body.Next(out Stamp stamp) is { } next; total++)
        {
            if (writer.BaseStream.Length >= runBytes)
            {
                Spill(writer, records, Input.TemporaryFile());
            }

            // The high half is the id's place and the low half the record's, so that sorting keeps the order of an id's rows.
            records.Add(((long)ids.Place(next[body.Collector.Id]) << 32) | writer.BaseStream.Length);
            Write(writer, next, stamp);
            latest?.Add(stamp);
        }

        Spill(writer, records, runs.Count == 0 ? new MemoryStream() : Input.TemporaryFile());
        for (int run = 0; run < runs.Count; run++)
        {
            Enqueue(run);
        }
    }

    public Row? Next(out Stamp stamp)
    {
        stamp = default;
        if (!queue.TryDequeue(out int run, out _))
        {
            return null;
        }

        BinaryReader reader = runs[run];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(new Span<Stamp>(ref stamp)));
        row.Clear(reader.Read7BitEncodedInt64());
        for (int count = reader.Read7BitEncodedInt(); count > 0; count--)
        {
            (int length, int isTyped) = Math.DivRem(reader.Read7BitEncodedInt(), 2);
            cell = length > cell.Length ? new char[length] : cell;
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(cell.AsSpan(0, length)));
            row.Add(cell.AsSpan(0, length), isTyped == 1);
        }

        Enqueue(run);
        done++;
        return row;
    }

    public void Dispose() => runs.ForEach(run => run.Dispose());

    private void Write(BinaryWriter writer, Row next, Stamp stamp)
    {
        Stream stream = writer.BaseStream;
        long start = stream.Position;
        writer.Write(0);
        stream.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<Stamp>(in stamp)));
        writer.Write7BitEncodedInt64(next.Number);
        writer.Write7BitEncodedInt(next.Count);
        for (int i = 0; i < next.Count; i++)
        {
            ReadOnlySpan<char> text = i >= body.Needed.Length || body.Needed[i] ? next[i] : default;
            writer.Write7BitEncodedInt((2 * text.Length) + (next.IsTyped(i) ? 1 : 0));
            stream.Write(MemoryMarshal.AsBytes(text));
        }

        BitConverter.TryWriteBytes(((MemoryStream)stream).GetBuffer().AsSpan((int)start), (int)(stream.Position - start - sizeof(int)));
    }

    /// <summary>Writes the records in order, each after its id's place, and -1 after the last.</summary>
    private void Spill(BinaryWriter writer, List<long> records, Stream target)
    {
        runs.Add(new BinaryReader(target));
        records.Sort();
        byte[] bytes = ((MemoryStream)writer.BaseStream).GetBuffer();
        using var run = new BinaryWriter(target, System.Text.Encoding.UTF8, leaveOpen: true);
        foreach (long record in records)
        {
            run.Write((int)(record >> 32));
            run.Write(bytes, (int)record + sizeof(int), BitConverter.ToInt32(bytes, (int)record));
        }

        run.Write(-1);
        target.Position = 0;
        records.Clear();
        writer.BaseStream.SetLength(0);
    }

    private void Enqueue(int run)
    {
        if (runs[run].ReadInt32() is >= 0 and var place)
        {
            queue.Enqueue(run, ((long)place << 32) + run);
        }
    }
}
