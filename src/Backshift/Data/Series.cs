using System.Collections;

namespace Backshift.Data;

/// <summary>One value for each period of a time index; NaN is missing. A series is immutable.</summary>
/// <example>
/// <code>
/// double[] values = [112, 118, double.NaN, 129];
/// var sales = new Series(values, TimeIndex.Monthly(2024, 1, values.Length), "sales");
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<Series>))]
public sealed class Series : IReadOnlyList<double>
{
    /// <summary>Copies <paramref name="values"/> into a series.</summary>
    /// <param name="values">The values, oldest first.</param>
    /// <param name="time">Their times; by default they are numbered from 1.</param>
    /// <param name="name">The name by which a formula refers to the series.</param>
    /// <exception cref="InputException">The index has another length.</exception>
    public Series(ReadOnlySpan<double> values, TimeIndex? time = null, string name = "y")
        : this(Guard.NotNull(name), time ?? TimeIndex.Count(values.Length), values.ToArray()) { }

    /// <summary>Takes the array itself, which must not change afterwards.</summary>
    internal Series(string name, TimeIndex time, double[] values)
    {
        if (values.Length != time.Length)
        {
            string counts = $"{Wording.Count(values.Length, "value")} for {Wording.Count(time.Length, "period")}";
            throw new InputException($"{Wording.Quote(name)} has {counts}.");
        }

        Name = name;
        Time = time;
        Array = values;
    }

    /// <summary>The name of the series.</summary>
    public string Name { get; }

    /// <summary>The times of the values.</summary>
    public TimeIndex Time { get; }

    /// <summary>The values, oldest first.</summary>
    public ReadOnlySpan<double> Values => Array;

    /// <summary>The number of periods, missing ones included.</summary>
    public int Count => Array.Length;

    internal double[] Array { get; }

    /// <summary>The table that the series is the whole of, with its notices and single rows; usually null.</summary>
    internal Table? Origin { get; init; }

    /// <summary>The value of a period.</summary>
    public double this[int index] => Array[index];

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)Array).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The name, frequency and range.</summary>
    public override string ToString() => $"{Name} ({Time})";
}
