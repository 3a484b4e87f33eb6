using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.SavedModels;

/// <summary>
/// Turns a fitted model of any family into JSON text and back. The family's own state lies in an envelope that gives
/// the format, its version, the family's name and a checksum.
/// </summary>
internal static class ModelCodec
{
    private const string FormatName = "backshift-model";

    /// <summary>
    /// The version that is written, and the newest that is read. Version 2 adds optional fields to version 1, so one
    /// reader serves both; the number keeps an older release from passing over fields that change a forecast.
    /// </summary>
    private const int CurrentVersion = 2;

    public static string Encode(FittedModel model)
    {
        DocumentNode state = model.Save();
        var envelope = new DocumentNode
        {
            { "format", FormatName },
            { "version", CurrentVersion },
            { "family", model.Family },
            { "checksum", ModelChecksum.Of(state.Json) },
            { "model", state },
        };
        return envelope.Json.ToJsonString();
    }

    /// <exception cref="InputException">The text is not a saved model, is damaged, or is of a newer format.</exception>
    public static FittedModel Decode(string json)
    {
        try
        {
            DocumentNode envelope = Parse(json);
            RequireKnownFormat(envelope);
            DocumentNode state = envelope.Child("model");
            if (envelope.Text("checksum") != ModelChecksum.Of(state.Json))
            {
                throw new InputException("The saved model is damaged: its contents do not match its checksum.");
            }

            return FamilyRegistry.Load(envelope.Text("family"), state);
        }
        catch (Exception error) when (IsSignOfDamage(error))
        {
            string cause = Causes.Of(error, "a part of it is repeated or out of range.");
            throw new InputException($"The saved model is damaged: {cause}", error);
        }
    }

    private static DocumentNode Parse(string json)
    {
        JsonNode? root = StrictJson.Parse(json);
        return new DocumentNode(root as JsonObject ?? []);
    }

    private static void RequireKnownFormat(DocumentNode envelope)
    {
        if (!envelope.Has("format") || envelope.Text("format") != FormatName)
        {
            throw new InputException(
                Message.Of($"This is not a saved Backshift model. Write one with {Setting.Save}.")
            );
        }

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
                or ArgumentException
                or IndexOutOfRangeException;
}
