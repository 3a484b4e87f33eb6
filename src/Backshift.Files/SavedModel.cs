using Backshift.Inference;
using Backshift.Persistence;
using Backshift.SavedModels;
using Backshift.Serialization;

namespace Backshift.Files;

/// <summary>
/// Saves a fitted model as small, versioned JSON, and loads it again. A loaded model forecasts and appends as the
/// fitted one did; it keeps no data. <see cref="ModelSerializer"/> does the same for strings and streams.
/// </summary>
/// <example>
/// <code>
/// SavedModel.Save(new Forecaster().Fit(sales), "sales.json");
/// Forecast next = SavedModel.Load("sales.json").Append(later).Forecast(horizon: 12);
/// </code>
/// </example>
public static class SavedModel
{
    /// <summary>The model as JSON text.</summary>
    public static string ToJson(FittedModel model) => ModelSerializer.ToJson(model);

    /// <summary>Reads a model from JSON text.</summary>
    /// <exception cref="InputException">The text is damaged, or is of a newer format.</exception>
    public static FittedModel FromJson(string json) => ModelSerializer.FromJson(json);

    /// <summary>Writes the model to a file, whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Save(FittedModel model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(path);
        AtomicFile.WriteBytes(path, WriteLine);

        void WriteLine(Stream stream)
        {
            ModelSerializer.Save(model, stream);
            stream.Write("\n"u8);
        }
    }

    /// <summary>
    /// Reads a model from a file. Cast the result to its family's type for that family's own members.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, is damaged, or is of a newer format.</exception>
    public static FittedModel Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ModelCodec.Decode(SmallFile.ReadBytes(path, "saved model", SavedFormat.MostMegabytes));
    }
}
