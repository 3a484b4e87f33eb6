namespace Backshift.Cli;

/// <summary>The statuses with which the tool ends.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int EstimationFailed = 1;
    public const int BadInput = 2;
    public const int SomeSeriesFailed = 3;

    /// <summary>What a shell reports of a program that Ctrl-C has ended.</summary>
    public const int Interrupted = 130;

    /// <summary>What a shell reports of a program that a closed pipe has ended.</summary>
    public const int ClosedPipe = 141;
}
