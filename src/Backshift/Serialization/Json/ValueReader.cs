using System.Collections;
using System.Text.Json;
using Backshift.Numerics;

namespace Backshift.Serialization;

/// <summary>Reads the value of one setting, as the serializer writes it or as a person does in configuration.</summary>
internal static class ValueReader
{
    public static object? Read(JsonElement json, Type declared, JsonSerializerOptions options)
    {
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        bool mayBeNull = type != declared || !type.IsValueType;
        if (json.ValueKind == JsonValueKind.Null && type != typeof(double) && !mayBeNull)
        {
            throw new JsonException("It needs a value, and is null.");
        }

        if (json.ValueKind == JsonValueKind.Null && mayBeNull)
        {
            return null;
        }

        if (json.ValueKind == JsonValueKind.String && type != typeof(string))
        {
            string text = json.GetString()!;
            if (text.Length == 0 && mayBeNull)
            {
                return Empty(type, options);
            }

            if (FromWord(text, type) is { } named)
            {
                return named;
            }
        }

        return type == typeof(double[,]) ? ReadMatrix(json, options) : ReadChecked(json, type, options);
    }

    /// <summary>The member of an enumeration with a name, in any case and with any hyphens; null if none.</summary>
    public static object? Choice(string text, Type type)
    {
        string name = text.Trim().Replace("-", "").Replace("_", "");
        string? match = Array.Find(Enum.GetNames(type), each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
        return match is null ? null : Enum.Parse(type, match);
    }

    /// <summary>Configuration gives an empty text for an empty list, and for null.</summary>
    private static object? Empty(Type type, JsonSerializerOptions options) =>
        IsList(type) ? JsonSerializer.Deserialize("[]", options.GetTypeInfo(type)) : null;

    private static bool IsList(Type type) =>
        type.IsArray || (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>));

    private static object? FromWord(string text, Type type)
    {
        if (type == typeof(bool) && bool.TryParse(text, out bool flag))
        {
            return flag;
        }

        if (!type.IsEnum)
        {
            return null;
        }

        bool isNumber = text.All(char.IsAsciiDigit) && Enum.TryParse(type, text, out _);
        object? choice = isNumber ? Enum.Parse(type, text) : Choice(text, type);
        if (choice is null || !Enum.IsDefined(type, choice))
        {
            throw NoChoice(text, type);
        }

        return choice;
    }

    private static JsonException NoChoice(string text, Type type) =>
        new($"{Wording.Quote(text)} is not {Wording.List(Enum.GetNames(type), "or")}.");

    private static object? ReadChecked(JsonElement json, Type type, JsonSerializerOptions options)
    {
        if (IsList(type) && json.ValueKind != JsonValueKind.Array)
        {
            throw new JsonException($"It needs a list, not {Wording.Quote(json.ToString())}.");
        }

        if (IsList(type) && type.GenericTypeArguments is [{ IsEnum: true }])
        {
            return ReadChoices(json, type, options);
        }

        object? value = json.Deserialize(options.GetTypeInfo(type));
        if (value is Enum && !Enum.IsDefined(type, value))
        {
            throw NoChoice(json.ToString(), type);
        }

        if (value is IList items && items.Contains(null))
        {
            throw new JsonException("An item of the list is null.");
        }

        return value;
    }

    /// <summary>A list of an enumeration's members, each of which may be spelt as a single one may.</summary>
    private static object? ReadChoices(JsonElement json, Type type, JsonSerializerOptions options)
    {
        string NumberOf(JsonElement item) => ((Enum)Read(item, type.GenericTypeArguments[0], options)!).ToString("D");

        string numbers = "[" + string.Join(",", json.EnumerateArray().Select(NumberOf)) + "]";
        return JsonSerializer.Deserialize(numbers, MemberJsonContext.Default.GetTypeInfo(type)!);
    }

    private static double[,] ReadMatrix(JsonElement json, JsonSerializerOptions options)
    {
        var rows = (double[][])ReadChecked(json, typeof(double[][]), options)!;
        int columns = rows.FirstOrDefault()?.Length ?? 0;
        if (Array.Exists(rows, row => row.Length != columns))
        {
            throw new JsonException("The rows of the matrix differ in length.");
        }

        return Matrices.Create(rows.Length, columns, (i, j) => rows[i][j]);
    }
}
