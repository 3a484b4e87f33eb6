using System.Text;
using Backshift.Inference;
using Backshift.SavedModels;

namespace Backshift.Serialization;

/// <summary>
/// Saves a fitted model to a string or a stream as small, versioned JSON, and loads it again. A loaded model forecasts
/// and appends as the fitted one did; it keeps no data. The text is that of a saved file.
/// </summary>
/// <example>
/// <code>
/// string stored = ModelSerializer.ToJson(new Forecaster().Fit(sales));
/// Forecast next = ModelSerializer.FromJson(stored).Append(later).Forecast(12);
/// </code>
/// </example>
public static class ModelSerializer
{
    /// <summary>A model is parsed whole, so its size bounds the memory that loading takes.</summary>
    internal const int MostMegabytes = 256;

    private const int BufferSize = 1 << 14;

    /// <summary>The model as JSON text.</summary>
    public static string ToJson(FittedModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return ModelCodec.Encode(model);
    }

    /// <summary>Reads a model from JSON text. Cast it to its family's type for that family's own members.</summary>
    /// <exception cref="InputException">The text is damaged, or is of a newer format.</exception>
    public static FittedModel FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return ModelCodec.Decode(json);
    }

    /// <summary>Writes the model in UTF-8 to a stream, which stays open.</summary>
    public static void Save(FittedModel model, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        stream.Write(Encoding.UTF8.GetBytes(ToJson(model)));
        stream.Flush();
    }

    /// <inheritdoc cref="Save"/>
    public static async Task SaveAsync(FittedModel model, Stream stream, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        await stream.WriteAsync(Encoding.UTF8.GetBytes(ToJson(model)), cancellation).ConfigureAwait(false);
        await stream.FlushAsync(cancellation).ConfigureAwait(false);
    }

    /// <summary>Reads a model from the rest of a stream, which stays open.</summary>
    /// <exception cref="InputException">The text is damaged, of a newer format, or longer than 256 MB.</exception>
    public static FittedModel Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var bytes = new MemoryStream();
        var buffer = new byte[BufferSize];
        int count;
        do
        {
            count = stream.Read(buffer);
            Keep(buffer.AsSpan(0, count), bytes);
        } while (count > 0);

        return Decode(bytes);
    }

    /// <inheritdoc cref="Load"/>
    public static async Task<FittedModel> LoadAsync(Stream stream, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var bytes = new MemoryStream();
        var buffer = new byte[BufferSize];
        int count;
        do
        {
            count = await stream.ReadAsync(buffer, cancellation).ConfigureAwait(false);
            Keep(buffer.AsSpan(0, count), bytes);
        } while (count > 0);

        return Decode(bytes);
    }

    private static void Keep(ReadOnlySpan<byte> part, MemoryStream bytes)
    {
        if (bytes.Length + part.Length > (long)MostMegabytes << 20)
        {
            throw new InputException(
                Invariant($"The stream is past the limit of {MostMegabytes} MB for a saved model.")
            );
        }

        bytes.Write(part);
    }

    private static FittedModel Decode(MemoryStream bytes)
    {
        if (bytes.Length == 0)
        {
            throw new InputException("The stream holds no saved model: it is empty, or stands at its end.");
        }

        bytes.Position = 0;
        using var reader = new StreamReader(bytes);
        return FromJson(reader.ReadToEnd());
    }
}
