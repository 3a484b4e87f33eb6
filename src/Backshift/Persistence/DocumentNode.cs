using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Numerics;

namespace Backshift.Persistence;

/// <summary>
/// One JSON object of a saved model. Every getter checks what it returns, so that a damaged file is refused and never
/// half read. A number that is not finite is written as null and read as NaN.
/// </summary>
internal sealed class DocumentNode(JsonObject json) : IEnumerable
{
    public DocumentNode()
        : this([]) { }

    public JsonObject Json { get; } = json;

    public static InputException Damaged(string key) =>
        new($"The saved model is damaged: {Wording.Quote(key)} is absent or invalid.");

    public void Add(string key, string value) => Json.Add(key, value);

    public void Add(string key, bool value) => Json.Add(key, value);

    public void Add(string key, long value) => Json.Add(key, value);

    public void Add(string key, double value) => Json.Add(key, NumberOrNull(value));

    public void Add(string key, DocumentNode value) => Json.Add(key, value.Json);

    public void Add(string key, IEnumerable<double> values) => AddArray(key, values.Select(NumberOrNull));

    /// <summary>Adds a matrix as one array, row after row.</summary>
    public void Add(string key, double[,] matrix) => Add(key, matrix.Cast<double>());

    public void Add(string key, IEnumerable<string> values) =>
        AddArray(key, values.Select(value => JsonValue.Create(value)));

    public void Add(string key, IEnumerable<DocumentNode> values) => AddArray(key, values.Select(value => value.Json));

    public bool Has(string key) => Json.ContainsKey(key);

    public string Text(string key) => Read<string>(Json[key], key);

    public bool Flag(string key) => Read<bool>(Json[key], key);

    public long Long(string key, long least = long.MinValue, long most = long.MaxValue)
    {
        long value = Read<long>(Json[key], key);
        Require(value >= least && value <= most, key);
        return value;
    }

    public int Integer(string key, int least, int most) => (int)Long(key, least, most);

    /// <summary>A finite number, unless it may be <paramref name="missing"/>.</summary>
    public double Number(string key, bool missing = false)
    {
        Require(Has(key), key);
        return ReadNumber(Json[key], key, missing);
    }

    /// <summary>
    /// Finite numbers, unless they may be <paramref name="missing"/>; exactly <paramref name="count"/> where that is
    /// given.
    /// </summary>
    public double[] Numbers(string key, int? count = null, bool missing = false)
    {
        JsonArray items = Items(key);
        Require(count is null || items.Count == count, key);
        return [.. items.Select(item => ReadNumber(item, key, missing))];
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

    public string[] Texts(string key) => [.. Items(key).Select(item => Read<string>(item, key))];

    /// <summary>A member of an enumeration, as <see cref="Wording.Kebab"/> spells it.</summary>
    public T Choice<T>(string key)
        where T : struct, Enum
    {
        string text = Text(key);
        T[] matches = Array.FindAll(Enum.GetValues<T>(), value => Wording.Kebab(value) == text);
        Require(matches.Length == 1, key);
        return matches[0];
    }

    public DocumentNode Child(string key) => ReadObject(Json[key], key);

    public DocumentNode[] Children(string key) => [.. Items(key).Select(item => ReadObject(item, key))];

    /// <summary>Only so that collection initialisers can call Add.</summary>
    IEnumerator IEnumerable.GetEnumerator() => Json.GetEnumerator();

    private static void Require(bool isValid, string key)
    {
        if (!isValid)
        {
            throw Damaged(key);
        }
    }

    private static JsonValue? NumberOrNull(double value) => double.IsFinite(value) ? JsonValue.Create(value) : null;

    private static T Read<T>(JsonNode? node, string key)
    {
        if (node is JsonValue value && value.TryGetValue(out T? result))
        {
            return result;
        }

        throw Damaged(key);
    }

    private static double ReadNumber(JsonNode? node, string key, bool mayBeMissing)
    {
        if (node is null && mayBeMissing)
        {
            return double.NaN;
        }

        Require(node?.GetValueKind() == JsonValueKind.Number, key);
        double value = Read<double>(node, key);
        Require(double.IsFinite(value), key);
        return value;
    }

    private static DocumentNode ReadObject(JsonNode? node, string key) => new(node as JsonObject ?? throw Damaged(key));

    private JsonArray Items(string key) => Json[key] as JsonArray ?? throw Damaged(key);

    private void AddArray(string key, IEnumerable<JsonNode?> items) => Json.Add(key, new JsonArray([.. items]));
}
