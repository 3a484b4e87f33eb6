using System.Text.Json;

namespace Backshift.Persistence;

/// <summary>What the file of one model and that of many share.</summary>
internal static class SavedFormat
{
    /// <summary>The text of a model is held whole, so its size bounds the memory that loading takes.</summary>
    public const int MostMegabytes = 256;

    /// <summary>
    /// The version that is written, and the newest that is read. Version 2 adds optional fields to version 1, so one
    /// reader serves both; the number keeps an older release from passing over fields that change a forecast.
    /// </summary>
    public const int CurrentVersion = 2;

    /// <summary>How a file of the models of many series starts.</summary>
    public static ReadOnlySpan<byte> ArchiveStart => """{"format":"backshift-models","""u8;

    /// <summary>Reads a part of a saved file, and reports whatever damage makes it throw as such.</summary>
    public static T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsSignOfDamage(error))
        {
            string cause = Causes.Of(error, "a part of it is repeated or out of range.");
            throw new InputException($"The saved model is damaged: {cause}", error);
        }
    }

    /// <summary>Refuses the start of a file of many models, where one is wanted.</summary>
    public static void RefuseArchive(ReadOnlySpan<byte> start)
    {
        if (start.StartsWith(ArchiveStart))
        {
            throw new InputException("This file holds the saved models of many series, and one model is needed here.");
        }
    }

    public static void RequireKnownVersion(DocumentNode envelope)
    {
        int version = envelope.Integer("version", 1, int.MaxValue);
        if (version > CurrentVersion)
        {
            throw new InputException(
                Invariant($"The model was saved in format version {version}, ")
                    + Invariant($"and this release reads up to version {CurrentVersion}. Upgrade Backshift.")
            );
        }
    }

    /// <summary>What the parser throws at broken JSON, and a loader at parts that do not fit together.</summary>
    private static bool IsSignOfDamage(Exception error) =>
        error
            is JsonException
                or InvalidOperationException
                or OverflowException
                or FormatException
                or ArgumentException
                or IndexOutOfRangeException;
}
