using System.Security.Cryptography;
using System.Text.Json;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>Where each line of an archive lies in its stream. <see cref="ArchiveWriter"/> gives the layout.</summary>
internal sealed class ArchiveIndex
{
    private const int FirstBufferLength = 1 << 16;

    /// <summary>A line holds one model, which is read whole.</summary>
    private const int LongestLine = SavedFormat.MostMegabytes << 20;

    private readonly Stream stream;
    private readonly Dictionary<string, Line> series = [];
    private readonly Dictionary<string, Line> sums = [];

    /// <exception cref="InputException">The stream holds no whole archive.</exception>
    public ArchiveIndex(Stream stream)
    {
        this.stream = stream;
        if (!ModelArchive.IsArchive(stream))
        {
            throw new InputException("This does not hold the saved models of many series, as a batch writes them.");
        }

        Settings = SavedFormat.Reading(Scan);
    }

    public List<string> Ids { get; } = [];

    public ArchiveSettings Settings { get; }

    public bool Has(string id) => series.ContainsKey(id);

    public ArchiveEntry ReadSeries(string id) => Read(series[id], ArchiveEntry.IdKey, id);

    public ArchiveEntry? ReadSum(string id) =>
        sums.TryGetValue(id, out Line line) ? Read(line, ArchiveEntry.SumKey, id) : null;

    private static InputException Damaged(string cause) => new($"The saved models are damaged: {cause}");

    private static void AddOnce(Dictionary<string, Line> lines, string id, Line line)
    {
        if (!lines.TryAdd(id, line))
        {
            throw Damaged($"the id {Wording.Quote(id)} is repeated.");
        }
    }

    /// <summary>The first member of a line, which says what kind of line it is. The rest is not parsed.</summary>
    private static (string? Key, string? Text) FirstMember(ReadOnlySpan<byte> line)
    {
        var reader = new Utf8JsonReader(line);
        if (!reader.Read() || !reader.Read() || reader.TokenType != JsonTokenType.PropertyName)
        {
            throw Damaged("a line is not a record.");
        }

        string? key = reader.GetString();
        reader.Read();
        return (key, reader.TokenType == JsonTokenType.String ? reader.GetString() : null);
    }

    private ArchiveSettings Scan()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] settings = [];
        bool hasEnded = false;
        foreach ((Line line, ReadOnlyMemory<byte> text) in Lines())
        {
            if (hasEnded)
            {
                throw Damaged("more follows their end. The files of several runs cannot be joined.");
            }

            switch (FirstMember(text.Span))
            {
                case (ArchiveEntry.IdKey, { } id):
                    AddOnce(series, id, line);
                    Ids.Add(id);
                    break;
                case (ArchiveEntry.SumKey, { } id):
                    AddOnce(sums, id, line);
                    break;
                case (ArchiveWriter.FormatKey, _):
                    SavedFormat.RequireKnownVersion(new DocumentNode(JsonSlice.Parse(text)));
                    break;
                case (ArchiveWriter.ChecksumKey, var checksum):
                    if (checksum != ModelChecksum.Of(hash))
                    {
                        throw Damaged("their contents do not match their checksum.");
                    }

                    hasEnded = true;
                    break;
                default:
                    settings = text.ToArray();
                    break;
            }

            hash.AppendData(text.Span);
        }

        if (!hasEnded)
        {
            throw new InputException(Invariant($"The saved models are cut off: they end after {Ids.Count} series."));
        }

        return ArchiveSettings.Load(new DocumentNode(JsonSlice.Parse(settings)));
    }

    /// <summary>Each line that has its end and is not empty. Its text is good until the next is read.</summary>
    private IEnumerable<(Line Line, ReadOnlyMemory<byte> Text)> Lines()
    {
        var buffer = new byte[FirstBufferLength];
        long bufferOffset = stream.Position;
        int filled = 0;
        for (int count = stream.Read(buffer); count > 0; count = stream.Read(buffer.AsSpan(filled)))
        {
            filled += count;
            int start = 0;
            int NextLength() => buffer.AsSpan(start..filled).IndexOf((byte)'\n');
            for (int length = NextLength(); length >= 0; length = NextLength())
            {
                // Version control may have changed the line ends.
                ReadOnlyMemory<byte> text = buffer.AsMemory(start, length).TrimEnd((byte)'\r');
                if (!text.IsEmpty)
                {
                    yield return (new Line(bufferOffset + start, text.Length), text);
                }

                start += length + 1;
            }

            buffer.AsSpan(start..filled).CopyTo(buffer);
            bufferOffset += start;
            filled -= start;
            if (filled >= LongestLine)
            {
                throw Damaged("a line has no end.");
            }

            if (filled == buffer.Length)
            {
                Array.Resize(ref buffer, 2 * filled);
            }
        }
    }

    private ArchiveEntry Read(Line line, string key, string id)
    {
        var text = new byte[line.Length];
        int count;
        lock (series)
        {
            stream.Position = line.Offset;
            count = stream.ReadAtLeast(text, text.Length, throwOnEndOfStream: false);
        }

        if (count < text.Length || SavedFormat.Reading(() => FirstMember(text)) != (key, id))
        {
            throw Damaged("they have changed since they were opened.");
        }

        return SavedFormat.Reading(() => ArchiveEntry.Load(new DocumentNode(new JsonSlice(text))));
    }

    private readonly record struct Line(long Offset, int Length);
}
