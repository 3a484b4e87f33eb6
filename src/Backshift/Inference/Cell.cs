using System.Globalization;

namespace Backshift.Inference;

/// <summary>A number that is already spelt for people, perhaps in brackets or with stars after it.</summary>
internal sealed record Figure(string Text);

/// <summary>One value of a description: a double, long, bool, string, array of doubles, <see cref="Figure"/>, or nothing. A number that is not finite is nothing.</summary>
internal readonly record struct Cell(object? Value, bool IsProbability = false)
{
    public bool IsNumber => Value is double or long or Figure;

    /// <summary>The message whose text is the value, where it has advice.</summary>
    private Message? Source { get; init; }

    public static implicit operator Cell(double? value) => new(value is { } number && double.IsFinite(number) ? number : null);

    public static implicit operator Cell(int value) => new((long)value);

    public static implicit operator Cell(bool value) => new(value);

    public static implicit operator Cell(string? value) => new(value);

    public static implicit operator Cell(double[] values) => new(values);

    /// <summary>Text that may name settings.</summary>
    public static Cell Of(Message? message) => new(message?.Text) { Source = message };

    public Cell Reword(Func<Advice, string> name) => Source is null ? this : Of(Source.Reword(name));

    /// <summary>A p-value, of which people need only a few digits.</summary>
    public static Cell Probability(double? value) => (Cell)value with { IsProbability = true };

    /// <summary>The value for people: six significant digits, and more only where the whole part needs them.</summary>
    public override string ToString() => Value switch
    {
        null => "",
        double p when IsProbability => p < 1e-4 ? "<0.0001" : p.ToString("0.0000", CultureInfo.InvariantCulture),
        double number => Spell(number),
        long count => Wording.Integer(count),
        bool flag => flag ? "yes" : "no",
        double[] numbers => string.Join(", ", numbers.Select(number => double.IsFinite(number) ? Spell(number) : "-")),
        Figure figure => figure.Text,
        _ => Wording.Printable((string)Value),
    };

    private static string Spell(double number) => Math.Abs(number) is >= 999_999.5 and < 1e15 ? number.ToString("0", CultureInfo.InvariantCulture) : Wording.Number(number + 0.0);
}
