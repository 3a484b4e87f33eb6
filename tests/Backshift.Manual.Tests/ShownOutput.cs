using System.Globalization;
using System.Text.RegularExpressions;

namespace Backshift.Manual.Tests;

/// <summary>Compares what a page shows with what was printed.</summary>
internal static partial class ShownOutput
{
    /// <summary>A line that stands for any number of lines left out.</summary>
    private const string Ellipsis = "...";

    /// <summary>An estimate's last digits depend on where the optimiser stopped, and so on the processor.</summary>
    private const double RelativeTolerance = 1e-4;

    /// <summary>Whether a text is what was printed, whole or with lines left out. Spacing is not compared.</summary>
    public static bool Matches(string shown, string printed) => Matches(Lines(shown), Lines(printed));

    /// <summary>The decimal figures of some prose, other than percentages, to which no printed number rounds.</summary>
    public static IEnumerable<string> UnfoundedFigures(string prose, string printed)
    {
        double[] numbers = [.. Number().Matches(printed).Select(match => Parse(match.Value))];
        IEnumerable<string> figures = QuotedFigure().Matches(prose).Select(match => match.Value);
        return figures.Where(figure => !numbers.Any(number => RoundsTo(number, figure)));
    }

    private static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool Matches(ReadOnlySpan<string> shown, ReadOnlySpan<string> printed)
    {
        if (shown.IsEmpty)
        {
            return printed.IsEmpty;
        }

        if (shown[0] != Ellipsis)
        {
            return !printed.IsEmpty && LinesAgree(shown[0], printed[0]) && Matches(shown[1..], printed[1..]);
        }

        for (int leftOut = 0; leftOut <= printed.Length; leftOut++)
        {
            if (Matches(shown[1..], printed[leftOut..]))
            {
                return true;
            }
        }

        return false;
    }

    private static bool LinesAgree(string shown, string printed)
    {
        string[] shownWords = shown.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] printedWords = printed.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return shownWords.Length == printedWords.Length && shownWords.Zip(printedWords, WordsAgree).All(agree => agree);
    }

    private static bool WordsAgree(string shown, string printed)
    {
        if (shown == printed)
        {
            return true;
        }

        if (!IsDecimal(shown) || !IsDecimal(printed))
        {
            return false;
        }

        double tolerance = Math.Max(UnitOfLastDigit(shown), RelativeTolerance * Math.Abs(Parse(shown)));
        return Math.Abs(Parse(shown) - Parse(printed)) <= tolerance;
    }

    private static bool RoundsTo(double number, string figure)
    {
        // The printed number was itself rounded, perhaps up or down to a 5.
        const double HalfAndAHair = 0.501;
        return Math.Abs(number - Parse(figure)) <= HalfAndAHair * UnitOfLastDigit(figure);
    }

    private static bool IsDecimal(string word) => QuotedFigure().Match(word).Value == word;

    private static double UnitOfLastDigit(string figure) => Math.Pow(10, -figure.Split('.')[1].Length);

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"-?\d+(\.\d+)?(e[-+]\d+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"-?\d+\.\d+(?![\d%])")]
    private static partial Regex QuotedFigure();
}
