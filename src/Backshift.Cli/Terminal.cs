using Backshift.Files;

namespace Backshift.Cli;

/// <summary>The three streams of a run, so that tests can run the tool in their own process.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error)
{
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

    /// <summary>Whether what is written to a path appears on a terminal.</summary>
    public bool IsScreen(string path)
    {
        string resolved = FilePaths.Resolve(path);
        return resolved.StartsWith("/dev/tty", StringComparison.Ordinal)
            || resolved.StartsWith("/dev/pts/", StringComparison.Ordinal)
            || resolved.Equals(@"\\.\CON", StringComparison.OrdinalIgnoreCase)
            || (IsWatched && resolved == FilePaths.Resolve("/dev/stderr"));
    }

    /// <summary>Writes a message on one line, less any control characters of users' text, which a terminal would obey.</summary>
    public void Say(string message)
    {
        try
        {
            Error.WriteLine($"backshift: {new string([.. message.Select(c => char.IsControl(c) ? ' ' : c)])}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say it, and the exit status still tells.
        }
    }
}

internal static class ExitStatus
{
    public const int Done = 0, EstimationFailed = 1, BadInput = 2, SomeSeriesFailed = 3;

    /// <summary>What a shell reports of a program that Ctrl-C or a closed pipe has ended.</summary>
    public const int Interrupted = 130, ClosedPipe = 141;
}
