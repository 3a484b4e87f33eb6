using System.Globalization;
using Backshift.Presentation;

namespace Backshift.Files;

/// <summary>The types that a column of results is written in.</summary>
internal enum RecordType
{
    /// <summary>Counts are doubles too, since one share may have counts where another has only nulls.</summary>
    Number,
    Flag,
    Text,
}

/// <summary>One column of a Parquet file of results, with the values of the row group that is being gathered.</summary>
/// <param name="name">Its name.</param>
/// <param name="type">Its type; null leaves that to its values.</param>
internal sealed class RecordColumn(string name, RecordType? type = null)
{
    private static readonly string[] TimeNames = ["time", "origin", "from", "to"];

    /// <summary>The columns that hold text. Only its name can tell that of a column with no values.</summary>
    private static readonly string[] TextNames =
    [
        .. TimeNames,
        .. "code fit first_id id kind label message method model name notes passed_over reason".Split(' '),
        .. "row_status series state unit zone".Split(' '),
    ];

    private RecordType? known = type;

    public string Name => name;

    public List<object?> Values { get; } = [];

    public RecordType Type => known ?? (TextNames.Contains(name) ? RecordType.Text : RecordType.Number);

    /// <summary>Whether it holds the labels of periods.</summary>
    public bool IsTime => Type == RecordType.Text && TimeNames.Contains(name);

    /// <summary>The type that holds all the cells of a result's column; null if they are all empty.</summary>
    public static RecordType? TypeOf(TableColumn column, int rowCount)
    {
        RecordType? type = null;
        for (int row = 0; row < rowCount && type != RecordType.Text; row++)
        {
            RecordType? own = column.At(row).Value switch
            {
                double or long => RecordType.Number,
                bool => RecordType.Flag,
                string or LabelledTime => RecordType.Text,
                _ => null,
            };
            bool differs = own is not null && type is not null && own != type;
            type = differs ? RecordType.Text : type ?? own;
        }

        return type;
    }

    /// <summary>A column of text can spell any value.</summary>
    public bool CanHold(RecordType? type) => known is null or RecordType.Text || type is null || type == known;

    /// <summary>Takes a type, unless the column has one.</summary>
    public void Settle(RecordType? type) => known ??= type;

    public double?[] Numbers() => [.. Values.Select(value => value is long count ? count : value as double?)];

    public bool?[] Flags() => [.. Values.Select(value => value as bool?)];

    public string?[] Texts() => [.. Values.Select(Spell)];

    /// <summary>The times of the labels. Many series share a few labels, so each is read once.</summary>
    public LabelledTime?[] Times()
    {
        Dictionary<string, LabelledTime> read = [];
        LabelledTime? TimeOf(object? value)
        {
            if (value is not string label)
            {
                return value as LabelledTime;
            }

            if (!read.TryGetValue(label, out LabelledTime? time))
            {
                time = LabelledTime.Of(label);
                read.Add(label, time);
            }

            return time;
        }

        return [.. Values.Select(TimeOf)];
    }

    private static string? Spell(object? value) =>
        value switch
        {
            string text => text,
            LabelledTime time => time.Label,
            bool flag => flag ? "true" : "false",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            _ => null,
        };
}
