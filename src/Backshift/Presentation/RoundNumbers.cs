using System.Globalization;

namespace Backshift.Presentation;

/// <summary>Numbers as a person would write them in a sentence: 0.42, 12,300 or 4.5 million.</summary>
internal static class RoundNumbers
{
    /// <summary>Numbers outside this range read better with an exponent.</summary>
    private const double LeastPlain = 1e-6;

    private const double MostPlain = 1e15;

    private const int MostDigits = 12;

    /// <summary>A range is spelt finely enough to be at least this many of its last digit wide.</summary>
    private const double StepsInRange = 5;

    /// <summary>The digits of a number that has no uncertainty.</summary>
    private const int ExactDigits = 6;

    private static readonly (double Size, string Word)[] LargeUnits =
    [
        (1e12, " trillion"),
        (1e9, " billion"),
        (1e6, " million"),
    ];

    /// <summary>A number to some significant digits.</summary>
    public static string Significant(double value, int digits)
    {
        string text = Wording.Number(value, digits);
        double rounded = double.Parse(text, CultureInfo.InvariantCulture);
        double size = Math.Abs(rounded);
        if (size == 0)
        {
            return "0";
        }

        if (size is not (>= LeastPlain and < MostPlain))
        {
            return text;
        }

        (double unit, string word) = LargeUnits.FirstOrDefault(large => size >= large.Size, (Size: 1, Word: ""));
        return (rounded / unit).ToString("#,0.##################", CultureInfo.InvariantCulture) + word;
    }

    /// <summary>A number with the digits that matter, given the width of the range in which it may lie.</summary>
    public static string Within(double value, double width, int leastDigits = 2)
    {
        if (!(width > 0 && double.IsFinite(width)))
        {
            return Significant(value, ExactDigits);
        }

        double lastPlace = Math.Floor(Math.Log10(width / StepsInRange));
        double digits = Math.Floor(Math.Log10(Math.Abs(value))) - lastPlace + 1;
        return Significant(value, (int)Math.Clamp(digits, leastDigits, MostDigits));
    }

    /// <summary>The size of a share in percent, to two digits.</summary>
    public static string Percent(double share) => Significant(100 * Math.Abs(share), digits: 2) + "%";
}
