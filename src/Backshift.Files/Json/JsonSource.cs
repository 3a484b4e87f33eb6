using System.Text.Json;

namespace Backshift.Files;

/// <summary>Opens JSON: as one document or, where more values follow the first, as JSON Lines.</summary>
internal static class JsonSource
{
    public const string Format = "JSON";

    /// <summary>The parser meets a bad escape in a string only when that string is asked for.</summary>
    public static RowSource Open(Input input, ReadOptions options) =>
        RowSource.Guarded(Format, () => OpenUnguarded(input, options));

    private static RowSource OpenUnguarded(Input input, ReadOptions options)
    {
        JsonValues OpenValues() => new(TextDecoder.Open(input, options.Encoding), options.Cancellation);

        JsonValues values = OpenValues();
        JsonDocument first = values.Next(FileLimits.JsonLength) ?? throw new InputException("The file is empty.");
        if (!values.HasMore())
        {
            return new JsonDocumentSource(first, options.Sheet);
        }

        if (options.Sheet is not null && !options.Lenient)
        {
            throw new InputException(Message.Of($"{Setting.Sheet} has no effect on JSON Lines."));
        }

        using (first)
        {
            return new JsonLinesSource(input, first.RootElement.Clone(), values, OpenValues);
        }
    }
}
