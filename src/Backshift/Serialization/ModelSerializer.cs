using System.Text;
using Backshift.Inference;
using Backshift.Persistence;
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
    private const int BufferSize = 1 << 14;

    /// <summary>The model as JSON text.</summary>
    public static string ToJson(FittedModel model) => Encoding.UTF8.GetString(Encode(model).Span);

    /// <summary>Reads a model from JSON text. Cast it to its family's type for that family's own members.</summary>
    /// <exception cref="InputException">The text is damaged, or is of a newer format.</exception>
    public static FittedModel FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return ModelCodec.Decode(Encoding.UTF8.GetBytes(json));
    }

    /// <summary>Writes the model in UTF-8 to a stream, which stays open.</summary>
    public static void Save(FittedModel model, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        stream.Write(Encode(model).Span);
        stream.Flush();
    }

    /// <inheritdoc cref="Save"/>
    public static async Task SaveAsync(FittedModel model, Stream stream, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        await stream.WriteAsync(Encode(model), cancellation).ConfigureAwait(false);
        await stream.FlushAsync(cancellation).ConfigureAwait(false);
    }

    /// <summary>Reads a model from the rest of a stream, which stays open.</summary>
    /// <exception cref="InputException">The text is damaged, of a newer format, or longer than 256 MB.</exception>
    public static FittedModel Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using MemoryStream bytes = RoomFor(stream);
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
        using MemoryStream bytes = RoomFor(stream);
        var buffer = new byte[BufferSize];
        int count;
        do
        {
            count = await stream.ReadAsync(buffer, cancellation).ConfigureAwait(false);
            Keep(buffer.AsSpan(0, count), bytes);
        } while (count > 0);

        return Decode(bytes);
    }

    private static ReadOnlyMemory<byte> Encode(FittedModel model) => ModelCodec.Encode(Guard.NotNull(model));

    /// <summary>Room for the rest of a stream, where its length is known, so that nothing is copied.</summary>
    private static MemoryStream RoomFor(Stream stream)
    {
        long rest = stream.CanSeek ? stream.Length - stream.Position : 0;
        return new MemoryStream((int)Math.Clamp(rest, 0, (long)SavedFormat.MostMegabytes << 20));
    }

    private static void Keep(ReadOnlySpan<byte> part, MemoryStream bytes)
    {
        if (bytes.Length == 0)
        {
            SavedFormat.RefuseArchive(part);
        }

        if (bytes.Length + part.Length > (long)SavedFormat.MostMegabytes << 20)
        {
            throw new InputException(
                Invariant($"The stream is past the limit of {SavedFormat.MostMegabytes} MB for a saved model.")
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

        return ModelCodec.Decode(bytes.GetBuffer().AsMemory(0, (int)bytes.Length));
    }
}
