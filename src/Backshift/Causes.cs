using System.Text.Json;

namespace Backshift;

/// <summary>Words the errors of .NET and of other libraries for people who need not know either.</summary>
internal static class Causes
{
    /// <summary>Signs that a message speaks of a program's types and parameters, not of the user's file.</summary>
    private static readonly string[] Jargon =
    [
        "System.",
        "Microsoft.",
        "Parquet.",
        "ExcelDataReader.",
        "Exception",
        "Int16",
        "Int32",
        "Int64",
        "DateTime",
        "TimeSpan",
        "Json",
        "Stream",
        "`1",
        "(Parameter '",
        "Object reference",
        " type ",
    ];

    /// <summary>An error's cause, to follow a colon; <paramref name="otherwise"/> if it has no plain words.</summary>
    public static string Of(Exception error, string otherwise = "it is not valid.")
    {
        if (error is JsonException { LineNumber: long line, BytePositionInLine: long position })
        {
            return Invariant($"the text breaks off or goes wrong at line {line + 1}, position {position + 1}.");
        }

        // The system's own messages quote paths, which may hold any of the signs.
        bool isFromSystem = error is IOException or UnauthorizedAccessException;
        bool isJargon = Array.Exists(Jargon, sign => error.Message.Contains(sign, StringComparison.Ordinal));
        return isJargon && !isFromSystem ? otherwise : Wording.Printable(error.Message);
    }
}
