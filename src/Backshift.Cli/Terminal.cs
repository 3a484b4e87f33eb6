using System.Text;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>The three streams of a run, so that tests can run the tool in their own process.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error)
{
    private const int OutputBufferLength = 1 << 16;

    /// <summary>The width to assume for a terminal that does not report its size.</summary>
    private const int UsualWidth = 80;

    /// <summary>The bytes under <see cref="Output"/>; null where that is a terminal, or takes only text.</summary>
    public Stream? BinaryOutput { get; init; }

    /// <summary>The width of the window, or 0 where the output is not a terminal.</summary>
    public int Width { get; init; }

    /// <summary>Whether a person watches the messages, so that progress can be drawn among them.</summary>
    public bool IsWatched { get; init; }

    /// <summary>Whether the streams are the process's own, which /dev/stdin and /dev/stdout name too.</summary>
    public bool HasProcessStreams { get; init; }

    /// <summary>Whether the output is redirected to a file, and not to a pipe or a screen.</summary>
    public bool OutputIsFile => HasProcessStreams && Width == 0 && Destinations.IsFile(Destinations.StandardOutputPath);

    /// <summary>Set by Ctrl-C.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The process's own streams, in UTF-8 with line feeds on every system.</summary>
    public static Terminal OfProcess(CancellationToken cancellation)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var bytes = new StandardOutput();
        var output = new StreamWriter(bytes, utf8, OutputBufferLength) { NewLine = "\n" };
        var error = new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true };
        TextWriter results = Console.IsOutputRedirected ? output : new PrintableWriter(output) { NewLine = "\n" };
        return new Terminal(Console.OpenStandardInput(), results, error)
        {
            BinaryOutput = Console.IsOutputRedirected ? bytes : null,
            HasProcessStreams = true,
            Width = Console.IsOutputRedirected ? 0 : WindowWidth(),
            IsWatched = !Console.IsErrorRedirected,
            Cancellation = cancellation,
        };
    }

    /// <summary>Whether what is written to a path appears on a terminal.</summary>
    public bool IsScreen(string path)
    {
        string resolved = FilePaths.Resolve(path);
        return resolved.StartsWith("/dev/tty", StringComparison.Ordinal)
            || resolved.StartsWith("/dev/pts/", StringComparison.Ordinal)
            || resolved.Equals(@"\\.\CON", StringComparison.OrdinalIgnoreCase)
            || (IsWatched && resolved == FilePaths.Resolve("/dev/stderr"));
    }

    /// <summary>Writes a message on one line, less any control characters, which a terminal would obey.</summary>
    public void Say(string message)
    {
        string line = PrintableWriter.Printable(message).Replace('\n', ' ');
        try
        {
            Error.WriteLine($"backshift: {line}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say it, and the exit status still tells.
        }
    }

    private static int WindowWidth()
    {
        int reported = Console.WindowWidth;
        return reported > 0 ? reported : UsualWidth;
    }
}
