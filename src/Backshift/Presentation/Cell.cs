using System.Globalization;

namespace Backshift.Presentation;

/// <summary>A number that is already spelt for people, perhaps in brackets or with stars after it.</summary>
internal sealed record SpeltNumber(string Text);

/// <summary>
/// One value of a description: a double, long, bool, string, array of doubles, <see cref="SpeltNumber"/>,
/// <see cref="Sparkline"/>, or nothing. A number that is not finite is nothing.
/// </summary>
internal readonly record struct Cell(object? Value, bool IsProbability = false)
{
    /// <summary>A p-value is shown to four decimals, and as a bound below this.</summary>
    private const double LeastShownProbability = 1e-4;

    /// <summary>From here, six significant digits would need an exponent.</summary>
    private const double LeastOfSevenDigits = 999_999.5;

    /// <summary>From here, a double no longer holds every digit of its whole part.</summary>
    private const double LeastInexact = 1e15;

    public bool IsNumber => Value is double or long or SpeltNumber;

    /// <summary>The message whose text is the value, where it has advice.</summary>
    private Message? Source { get; init; }

    public static implicit operator Cell(double? value) =>
        new(value is { } number && double.IsFinite(number) ? number : null);

    public static implicit operator Cell(int value) => new((long)value);

    public static implicit operator Cell(bool value) => new(value);

    public static implicit operator Cell(string? value) => new(value);

    public static implicit operator Cell(double[] values) => new(values);

    /// <summary>Text that may name settings.</summary>
    public static Cell Of(Message? message) => new(message?.Text) { Source = message };

    /// <summary>A p-value, of which people need only a few digits.</summary>
    public static Cell Probability(double? value) => (Cell)value with { IsProbability = true };

    public Cell Reword(Func<Advice, string> name) => Source is null ? this : Of(Source.Reword(name));

    /// <summary>The value for people: six significant digits, and more only where the whole part needs them.</summary>
    public override string ToString() =>
        Value switch
        {
            null or Sparkline => "",
            double probability when IsProbability => SpellProbability(probability),
            double number => Spell(number),
            long count => Wording.Integer(count),
            bool flag => flag ? "yes" : "no",
            double[] numbers => string.Join(", ", numbers.Select(Spell)),
            SpeltNumber figure => figure.Text,
            _ => Wording.Printable((string)Value),
        };

    private static string SpellProbability(double probability) =>
        probability < LeastShownProbability ? "<0.0001" : probability.ToString("0.0000", CultureInfo.InvariantCulture);

    private static string Spell(double number)
    {
        if (!double.IsFinite(number))
        {
            return "-";
        }

        if (Math.Abs(number) is >= LeastOfSevenDigits and < LeastInexact)
        {
            return number.ToString("0", CultureInfo.InvariantCulture);
        }

        // Adding zero turns -0 into 0.
        return Wording.Number(number + 0.0);
    }
}
