using Backshift.Files;
using Backshift.Forecasting;

namespace Backshift.Cli;

/// <summary>Writes records as Parquet, to standard output or, whole or not at all, to a file.</summary>
internal sealed class ParquetOutput : IRecordWriter
{
    /// <summary>The library writes a few bytes at a time.</summary>
    private const int BufferSize = 1 << 16;

    private readonly ParquetRecordWriter writer;
    private readonly Rendering rendering;
    private readonly bool replacesFile;
    private SeriesResult? firstFailure;
    private bool hasResults;

    private ParquetOutput(Stream stream, Rendering rendering, bool replacesFile)
    {
        writer = new ParquetRecordWriter(stream) { TableName = rendering.Table, IdColumns = rendering.IdColumns };
        this.rendering = rendering;
        this.replacesFile = replacesFile;
    }

    public bool LacksColumns => !hasResults && !rendering.Format.IsSettled;

    /// <summary>Refuses a destination that a person would see.</summary>
    public static void RefuseScreen(string? path, Terminal terminal)
    {
        if (path is null ? terminal.BinaryOutput is null : terminal.IsScreen(path))
        {
            throw new InputException(
                "Parquet is not text, and a terminal cannot show it. "
                    + "Give --output FILE.parquet, or pipe it to a program."
            );
        }
    }

    /// <summary>Lets some work write its records, which it must <see cref="Finish"/>.</summary>
    /// <param name="path">The file; null is standard output.</param>
    /// <param name="terminal">The run's streams.</param>
    /// <param name="rendering">What makes the records.</param>
    /// <param name="work">The work.</param>
    public static void Run(string? path, Terminal terminal, Rendering rendering, Action<IRecordWriter> work)
    {
        if (path is null)
        {
            var buffered = new BufferedStream(terminal.BinaryOutput!, BufferSize);
            work(new ParquetOutput(buffered, rendering, replacesFile: false));
            return;
        }

        bool replacesFile =
            Destinations.IsFile(path) && new FileInfo(FilePaths.Resolve(path)) is { Exists: true, Length: > 0 };
        try
        {
            AtomicFile.WriteBytes(path, stream => work(new ParquetOutput(stream, rendering, replacesFile)));
        }
        catch (NoResultException error)
        {
            terminal.Say($"No series has a result, so '{path}' keeps its earlier contents. {error.Message}");
        }
    }

    public SeriesResult Write(SeriesResult result, Rendered? record)
    {
        hasResults |= record is not null;
        firstFailure ??= record is null ? result : null;
        return writer.Write(result, record?.Result);
    }

    public void TakeColumns(Rendered record) => writer.EnsureColumns(record.Result!);

    public void Finish()
    {
        if (replacesFile && !hasResults && firstFailure is not null)
        {
            throw new NoResultException(firstFailure);
        }

        // With no result to show the columns, they are those of the header of CSV, up to the status.
        string header = rendering.Format.WithIdColumns([]).Header(withId: false);
        writer.EnsureColumns(header.Split(',')[..^1]);
        writer.Finish();
    }

    /// <summary>Keeps the new file from taking the place of the earlier one.</summary>
    private sealed class NoResultException(SeriesResult first) : Exception($"The first is {first}");
}
