namespace Backshift.Manual.Tests;

/// <summary>A fenced block of a page. Its language says what the tests do with it.</summary>
/// <param name="Language">The word after the fence.</param>
/// <param name="Code">What is between the fences.</param>
/// <param name="NextLine">The first line after it that is not blank.</param>
internal sealed record Block(string Language, string Code, string NextLine)
{
    /// <summary>Commands, which are run unless they build or install.</summary>
    public const string Commands = "sh";

    /// <summary>A whole program, which is compiled and run.</summary>
    public const string Sample = "csharp";

    /// <summary>A whole F# program, which is compiled and run with the tests of the packages.</summary>
    public const string FSharp = "fsharp";

    /// <summary>Lines of the example application, which must stand there as they are quoted.</summary>
    public const string Excerpt = "cs";

    /// <summary>What the last commands or sample printed.</summary>
    public const string Output = "text";

    /// <summary>
    /// What is neither run nor compared: commands that need other programs or files, equations and syntax, input files,
    /// diagrams and excerpts.
    /// </summary>
    public static IReadOnlyList<string> Illustrations { get; } = ["shell", "formula", "json", "mermaid", Excerpt];

    public bool IsRun =>
        Language == Sample || (Language == Commands && !Code.StartsWith("dotnet ", StringComparison.Ordinal));
}
