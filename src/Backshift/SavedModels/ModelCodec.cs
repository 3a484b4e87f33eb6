using System.Text;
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

    /// <summary>The model as one line of UTF-8.</summary>
    public static ReadOnlyMemory<byte> Encode(FittedModel model)
    {
        // The checksum comes before the model, and is filled in once that is written.
        string blank = new('?', ModelChecksum.Length);
        var envelope = new DocumentNode
        {
            { "format", FormatName },
            { "version", SavedFormat.CurrentVersion },
            { "family", model.Family },
            { "checksum", blank },
            { "model", model.Save() },
        };
        using var stream = new MemoryStream();
        envelope.WriteTo(stream);
        Memory<byte> utf8 = stream.GetBuffer().AsMemory(0, (int)stream.Length);
        string checksum = ModelChecksum.Of(new JsonSlice(utf8).Members()["model"]);
        Encoding.UTF8.GetBytes(checksum, utf8.Span[utf8.Span.IndexOf((byte)blank[0])..]);
        return utf8;
    }

    /// <summary>Reads a model, which may keep the bytes.</summary>
    /// <exception cref="InputException">The text is not a saved model, is damaged, or is of a newer format.</exception>
    public static FittedModel Decode(ReadOnlyMemory<byte> bytes)
    {
        SavedFormat.RefuseArchive(bytes.Span);
        return SavedFormat.Reading(() => Decode(new DocumentNode(JsonSlice.Parse(AsUtf8(bytes)))));
    }

    /// <inheritdoc cref="Decode(ReadOnlyMemory{byte})"/>
    public static FittedModel Decode(DocumentNode envelope)
    {
        RequireKnownFormat(envelope);
        DocumentNode state = envelope.Child("model");
        if (envelope.Text("checksum") != ModelChecksum.Of(envelope.Value("model")))
        {
            throw new InputException("The saved model is damaged: its contents do not match its checksum.");
        }

        return FamilyRegistry.Load(envelope.Text("family"), state);
    }

    /// <summary>An editor or a shell may have given the text a byte order mark, and with it a wider encoding.</summary>
    private static ReadOnlyMemory<byte> AsUtf8(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Span is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
        {
            using var reader = new StreamReader(new MemoryStream(bytes.ToArray()));
            return Encoding.UTF8.GetBytes(reader.ReadToEnd());
        }

        return bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
    }

    private static void RequireKnownFormat(DocumentNode envelope)
    {
        if (!envelope.Has("format") || envelope.Text("format") != FormatName)
        {
            throw new InputException(
                Message.Of($"This is not a saved Backshift model. Write one with {Setting.Save}.")
            );
        }

        SavedFormat.RequireKnownVersion(envelope);
    }
}
