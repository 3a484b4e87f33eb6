namespace Backshift.Cli;

/// <summary>The three streams of a run, so that tests can run the tool in their own process.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error)
{
    /// <summary>The width of the window, or 0 where the output is not a terminal.</summary>
    public int Width { get; init; }
}

internal static class ExitStatus
{
    public const int Done = 0, EstimationFailed = 1, BadInput = 2, SomeSeriesFailed = 3;
}
