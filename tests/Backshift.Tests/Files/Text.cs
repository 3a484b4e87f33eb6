using System.Text;
using Backshift.Data;
using Backshift.Files;

namespace Backshift.Tests.Files;

/// <summary>Reads text as a file would be read. In the short forms, a slash between spaces ends a line.</summary>
internal static class Text
{
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text.Replace(" / ", "\n", StringComparison.Ordinal));

    public static Table Read(string text, ReadOptions? options = null) => TableFile.Read(new MemoryStream(Bytes(text)), options);

    public static double[] Only(Table table) => table.Numbers(table.OnlySeries());

    /// <summary>The frequency, range and only series of a table.</summary>
    public static string Describe(Table table) => $"{table.Time}: {string.Join(' ', Only(table).Select(value => Wording.Number(value, 15)))}";

    /// <summary>Each series of a batch, or the reason why it fails.</summary>
    public static List<string> Each(IEnumerable<NamedTable> batch) => [.. batch.ToList().Select(series =>
    {
        try
        {
            return $"{series.Id} {Describe(series.Load())}";
        }
        catch (InputException error)
        {
            return $"{series.Id} fails: {error.Message}";
        }
    })];

    public static List<string> Each(Stream stream, ReadOptions? options)
    {
        using DataFile file = TableFile.Open(stream, options);
        return Each(file.ReadEach());
    }

    /// <summary>A stream that cannot seek, and gives at most <paramref name="chunk"/> bytes at a time.</summary>
    public sealed class Pipe(byte[] bytes, int chunk = 4096) : ForwardStream
    {
        public int Given { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = Math.Min(Math.Min(chunk, buffer.Length), bytes.Length - Given);
            bytes.AsSpan(Given, count).CopyTo(buffer);
            Given += count;
            return count;
        }
    }
}
