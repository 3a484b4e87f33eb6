using System.Text.Json;
using Backshift.Numerics;

namespace Backshift.Persistence;

/// <summary>
/// One JSON object of a saved model. Every getter checks what it returns, so that a damaged file is refused and never
/// half read. A number that is not finite is written as null and read as NaN.
/// </summary>
/// <remarks>An object is either made, by adding members to it, or read from text.</remarks>
internal sealed partial class DocumentNode
{
    /// <summary>Null for an object that is being made.</summary>
    private readonly JsonSlice? text;

    private Dictionary<string, JsonSlice>? members;

    public DocumentNode() { }

    /// <summary>Reads an object. Any other value is taken as one with no members.</summary>
    public DocumentNode(JsonSlice json) => text = json.IsObject ? json : null;

    private Dictionary<string, JsonSlice> Members => members ??= (text ?? new JsonSlice(ToUtf8())).Members();

    public static InputException Damaged(string key) =>
        new($"The saved model is damaged: {Wording.Quote(key)} is absent or invalid.");

    /// <inheritdoc cref="JsonSlice.Parse(string)"/>
    public static DocumentNode Parse(string json) => new(JsonSlice.Parse(json));

    public bool Has(string key) => Members.ContainsKey(key);

    /// <summary>The text of a member.</summary>
    public JsonSlice Value(string key)
    {
        Require(Members.TryGetValue(key, out JsonSlice value), key);
        return value;
    }

    public string Text(string key)
    {
        Utf8JsonReader reader = Value(key).Open();
        return ReadText(ref reader, key);
    }

    public bool Flag(string key) =>
        Value(key).Open().TokenType switch
        {
            JsonTokenType.True => true,
            JsonTokenType.False => false,
            _ => throw Damaged(key),
        };

    public long Long(string key, long least = long.MinValue, long most = long.MaxValue)
    {
        Utf8JsonReader reader = Value(key).Open();
        Require(reader.TokenType == JsonTokenType.Number, key);
        Require(reader.TryGetInt64(out long value), key);
        Require(value >= least && value <= most, key);
        return value;
    }

    public int Integer(string key, int least, int most) => (int)Long(key, least, most);

    /// <summary>A finite number, unless it may be <paramref name="missing"/>.</summary>
    public double Number(string key, bool missing = false)
    {
        Utf8JsonReader reader = Value(key).Open();
        return ReadNumber(ref reader, key, missing);
    }

    /// <summary>
    /// Finite numbers, unless they may be <paramref name="missing"/>; exactly <paramref name="count"/> where that is
    /// given.
    /// </summary>
    public double[] Numbers(string key, int? count = null, bool missing = false)
    {
        JsonSlice items = Items(key);

        // The commas count the numbers. Any other kind of item is refused when it is reached.
        int most = items.Utf8.Count((byte)',') + 1;
        Utf8JsonReader reader = items.Open();
        reader.Read();
        var numbers = new double[reader.TokenType == JsonTokenType.EndArray ? 0 : most];
        Require(count is null || numbers.Length == count, key);
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = ReadNumber(ref reader, key, missing);
            reader.Read();
        }

        return numbers;
    }

    public int[] Integers(string key, int least, int most)
    {
        double[] numbers = Numbers(key);
        Require(Array.TrueForAll(numbers, value => double.IsInteger(value) && value >= least && value <= most), key);
        return Array.ConvertAll(numbers, value => (int)value);
    }

    public double[,] Matrix(string key, int rows, int columns, bool missing = false)
    {
        double[] entries = Numbers(key, checked(rows * columns), missing);
        return Matrices.Create(rows, columns, (i, j) => entries[(i * columns) + j]);
    }

    public string[] Texts(string key)
    {
        List<string> texts = [];
        Utf8JsonReader reader = Items(key).Open();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            texts.Add(ReadText(ref reader, key));
        }

        return [.. texts];
    }

    /// <summary>A member of an enumeration, as <see cref="Wording.Kebab"/> spells it.</summary>
    public T Choice<T>(string key)
        where T : struct, Enum
    {
        string text = Text(key);
        T[] matches = Array.FindAll(Enum.GetValues<T>(), value => Wording.Kebab(value) == text);
        Require(matches.Length == 1, key);
        return matches[0];
    }

    public DocumentNode Child(string key)
    {
        JsonSlice child = Value(key);
        Require(child.IsObject, key);
        return new DocumentNode(child);
    }

    public DocumentNode[] Children(string key) =>
        Array.ConvertAll(UnreadChildren(key), child => new DocumentNode(child));

    /// <summary>The text of each object in a list, for one that is too long to hold them all as nodes.</summary>
    public JsonSlice[] UnreadChildren(string key)
    {
        List<JsonSlice> children = [];
        JsonSlice items = Items(key);
        Utf8JsonReader reader = items.Open();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            Require(reader.TokenType == JsonTokenType.StartObject, key);
            children.Add(items.Take(ref reader));
        }

        return [.. children];
    }

    private static void Require(bool isValid, string key)
    {
        if (!isValid)
        {
            throw Damaged(key);
        }
    }

    private static string ReadText(ref Utf8JsonReader reader, string key)
    {
        Require(reader.TokenType == JsonTokenType.String, key);
        return reader.GetString()!;
    }

    private static double ReadNumber(ref Utf8JsonReader reader, string key, bool mayBeMissing)
    {
        if (reader.TokenType == JsonTokenType.Null && mayBeMissing)
        {
            return double.NaN;
        }

        Require(reader.TokenType == JsonTokenType.Number, key);
        Require(reader.TryGetDouble(out double value) && double.IsFinite(value), key);
        return value;
    }

    private JsonSlice Items(string key)
    {
        JsonSlice items = Value(key);
        Require(items.IsArray, key);
        return items;
    }
}
