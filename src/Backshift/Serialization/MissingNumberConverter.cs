using System.ComponentModel;
using System.Globalization;
using System.Text.Json;

namespace Backshift.Serialization;

/// <summary>
/// Writes a number that is missing or infinite as null, and reads null as NaN. The options' own converter of numbers
/// and their <see cref="JsonSerializerOptions.NumberHandling"/> come first. It is public only so that source-generated
/// code can make it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MissingNumberConverter : JsonConverter<double>
{
    /// <inheritdoc/>
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        if (reader.TokenType == JsonTokenType.Null)
        {
            return double.NaN;
        }

        if (OwnConverter(options) is { } own)
        {
            return own.Read(ref reader, typeToConvert, options);
        }

        if (reader.TokenType != JsonTokenType.String)
        {
            return reader.GetDouble();
        }

        string text = reader.GetString()!;
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        bool isAllowed =
            options.NumberHandling.HasFlag(JsonNumberHandling.AllowReadingFromString)
            || (AllowsNames(options) && !double.IsFinite(value));
        if (!isNumber || !isAllowed)
        {
            throw new JsonException($"{Wording.Quote(text)} is not a number.");
        }

        return value;
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(options);
        if (OwnConverter(options) is { } own)
        {
            own.Write(writer, value, options);
        }
        else if (!double.IsFinite(value) && !AllowsNames(options))
        {
            writer.WriteNullValue();
        }
        else if (!double.IsFinite(value) || options.NumberHandling.HasFlag(JsonNumberHandling.WriteAsString))
        {
            writer.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
        }
        else
        {
            writer.WriteNumberValue(value);
        }
    }

    /// <summary>Whether the options ask for "NaN" and "Infinity".</summary>
    private static bool AllowsNames(JsonSerializerOptions options) =>
        options.NumberHandling.HasFlag(JsonNumberHandling.AllowNamedFloatingPointLiterals);

    private static JsonConverter<double>? OwnConverter(JsonSerializerOptions options)
    {
        for (int i = 0; i < options.Converters.Count; i++)
        {
            if (options.Converters[i] is JsonConverter<double> own and not MissingNumberConverter)
            {
                return own;
            }
        }

        return null;
    }
}
