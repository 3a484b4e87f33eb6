using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Backshift.Data;

/// <summary>
/// One object of a saved model. Every getter checks what it returns, so that a damaged file is refused and never half read.
/// A number that is not finite is written as null and read as NaN.
/// </summary>
internal sealed class Saved(JsonObject json) : IEnumerable
{
    public Saved()
        : this([])
    {
    }

    public JsonObject Json { get; } = json;

    public static InputException Damaged(string key) => new($"The saved model is damaged: {Wording.Quote(key)} is absent or invalid.");

    public void Add(string key, string value) => Json.Add(key, value);

    public void Add(string key, bool value) => Json.Add(key, value);

    public void Add(string key, long value) => Json.Add(key, value);

    public void Add(string key, double value) => Json.Add(key, Node(value));

    public void Add(string key, Saved value) => Json.Add(key, value.Json);

    public void Add(string key, IEnumerable<double> values) => Json.Add(key, new JsonArray([.. values.Select(Node)]));

    public void Add(string key, double[,] matrix) => Add(key, matrix.Cast<double>());

    public void Add(string key, IEnumerable<string> values) => Json.Add(key, new JsonArray([.. values.Select(value => JsonValue.Create(value))]));

    public void Add(string key, IEnumerable<Saved> values) => Json.Add(key, new JsonArray([.. values.Select(value => value.Json)]));

    public bool Has(string key) => Json.ContainsKey(key);

    public string Text(string key) => Read<string>(Json[key], key);

    public bool Flag(string key) => Read<bool>(Json[key], key);

    public long Long(string key) => Read<long>(Json[key], key);

    public int Integer(string key, int least, int most) => Long(key) is var value && value >= least && value <= most ? (int)value : throw Damaged(key);

    /// <summary>A finite number, unless it may be <paramref name="missing"/>.</summary>
    public double Number(string key, bool missing = false) => Has(key) ? ReadNumber(Json[key], key, missing) : throw Damaged(key);

    /// <summary>Finite numbers, unless they may be <paramref name="missing"/>; exactly <paramref name="count"/> where that is given.</summary>
    public double[] Numbers(string key, int? count = null, bool missing = false) =>
        Items(key) is var items && items.Count == (count ?? items.Count) ? [.. items.Select(item => ReadNumber(item, key, missing))] : throw Damaged(key);

    public int[] Integers(string key, int least, int most) =>
        Array.ConvertAll(Numbers(key), value => double.IsInteger(value) && value >= least && value <= most ? (int)value : throw Damaged(key));

    public double[,] Matrix(string key, int rows, int columns, bool missing = false)
    {
        double[] entries = Numbers(key, checked(rows * columns), missing);
        return Numerics.Matrices.Create(rows, columns, (i, j) => entries[(i * columns) + j]);
    }

    public string[] Texts(string key) => [.. Items(key).Select(item => Read<string>(item, key))];

    /// <summary>A member of an enumeration, as <see cref="Wording.Kebab"/> spells it.</summary>
    public T Choice<T>(string key)
        where T : struct, Enum
    {
        string text = Text(key);
        return Array.FindAll(Enum.GetValues<T>(), value => Wording.Kebab(value) == text) is [var match] ? match : throw Damaged(key);
    }

    public Saved Child(string key) => new(Json[key] as JsonObject ?? throw Damaged(key));

    public Saved[] Children(string key) => [.. Items(key).Select(item => new Saved(item as JsonObject ?? throw Damaged(key)))];

    /// <summary>Only so that collection initialisers can call Add.</summary>
    IEnumerator IEnumerable.GetEnumerator() => Json.GetEnumerator();

    private static JsonValue? Node(double value) => double.IsFinite(value) ? JsonValue.Create(value) : null;

    private static T Read<T>(JsonNode? node, string key) => node is JsonValue value && value.TryGetValue(out T? result) ? result : throw Damaged(key);

    private static double ReadNumber(JsonNode? node, string key, bool missing) =>
        node is null && missing ? double.NaN
        : node?.GetValueKind() == JsonValueKind.Number && Read<double>(node, key) is var value && double.IsFinite(value) ? value
        : throw Damaged(key);

    private JsonArray Items(string key) => Json[key] as JsonArray ?? throw Damaged(key);
}
