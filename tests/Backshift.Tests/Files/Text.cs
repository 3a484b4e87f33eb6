using System.IO.Compression;
using System.Text;
using Backshift.Cli;
using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

/// <summary>Reads text as a file would be read. In the short forms, a slash between spaces ends a line.</summary>
internal static class Text
{
    public static byte[] Bytes(string text) =>
        Encoding.UTF8.GetBytes(text.Replace(" / ", "\n", StringComparison.Ordinal));

    public static MemoryStream AsFile(string text) => new(Bytes(text));

    /// <summary>The lines for the numbers from 0 up to <paramref name="count"/>, each with a line end.</summary>
    public static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => Invariant(line(i)) + "\n"));

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>The path of a workbook or Parquet file that another program wrote.</summary>
    public static string Fixture(string name) =>
        Path.Combine(Samples.Root, "tests", "Backshift.Tests", "Files", "Fixtures", name);

    public static Table Read(string text, ReadOptions? options = null) => TableFile.Read(AsFile(text), options);

    /// <summary>The values of a table's only series.</summary>
    public static double[] Only(Table table) => table.Numbers(table.OnlySeries());

    /// <summary>The frequency, range and only series of a table.</summary>
    public static string Describe(Table table)
    {
        IEnumerable<string> values = Only(table).Select(value => Wording.Number(value, 15));
        return $"{table.Time}: {string.Join(' ', values)}";
    }

    /// <summary>Each series of a batch, or the reason why it fails.</summary>
    public static List<string> Each(IEnumerable<NamedTable> batch)
    {
        // All are read before any is loaded, to show that a series does not depend on the reader's place.
        List<NamedTable> all = [.. batch];
        return all.ConvertAll(DescribeOrFail);
    }

    public static List<string> Each(Stream stream, ReadOptions? options)
    {
        using DataFile file = TableFile.Open(stream, options);
        return Each(file.ReadEach());
    }

    /// <summary>
    /// Reading is refused as bad input, with every one of the causes in the message as the tool words it. So a cause
    /// that is an option checks the message's advice.
    /// </summary>
    public static void Refused(Func<object?> read, params string[] causes)
    {
        string message = Assert.Throws<InputException>(read).Reword(AdviceWording.AsOption);
        Assert.All(causes, cause => Assert.Contains(cause, message, StringComparison.Ordinal));
    }

    private static string DescribeOrFail(NamedTable series)
    {
        try
        {
            return $"{series.Id} {Describe(series.Load())}";
        }
        catch (InputException error)
        {
            return $"{series.Id} fails: {error.Message}";
        }
    }

    /// <summary>A stream that cannot seek, and gives at most <paramref name="chunk"/> bytes at a time.</summary>
    public sealed class Pipe(byte[] bytes, int chunk = 4096) : ForwardStream
    {
        /// <summary>The number of bytes that have been read.</summary>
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
