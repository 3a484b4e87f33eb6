using Backshift.Inference;
using Backshift.SavedModels;

namespace Backshift.Files;

/// <summary>
/// Saves a fitted model as small, versioned JSON, and loads it again. A loaded model forecasts and appends as the
/// fitted one did; it keeps no data.
/// </summary>
public static class SavedModel
{
    /// <summary>In bytes. A file is parsed whole, so its size bounds the memory that loading takes.</summary>
    private const long LargestFile = 256L << 20;

    /// <summary>The model as JSON text.</summary>
    public static string ToJson(FittedModel model) => ModelCodec.Encode(model);

    /// <summary>Reads a model from JSON text.</summary>
    /// <exception cref="InputException">The text is damaged, or is of a newer format.</exception>
    public static FittedModel FromJson(string json) => ModelCodec.Decode(json);

    /// <summary>Writes the model to a file, whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Save(FittedModel model, string path) =>
        AtomicFile.Write(path, writer => writer.WriteLine(ToJson(model)));

    /// <summary>
    /// Reads a model from a file. Cast the result to its family's type for that family's own members.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, is damaged, or is of a newer format.</exception>
    public static FittedModel Load(string path)
    {
        try
        {
            if (new FileInfo(path).Length > LargestFile)
            {
                throw new InputException($"{Wording.Quote(path)} is past the limit of 256 MB for a saved model.");
            }

            return FromJson(File.ReadAllText(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the saved model {Wording.Quote(path)}: {Causes.Of(error)}", error);
        }
    }
}
