using System.Globalization;

namespace Backshift.Validation;

/// <summary>How closely a row of published figures is met.</summary>
/// <param name="Label">The source.</param>
/// <param name="Count">The number of figures.</param>
/// <param name="FewestPrinted">The significant digits of the shortest.</param>
/// <param name="MostPrinted">Those of the longest.</param>
/// <param name="Digits">The least of -log10 of the relative errors, each capped at the digits printed.</param>
/// <param name="AsPrinted">How many are within one unit of their last digit.</param>
internal sealed record Agreement(
    string Label,
    int Count,
    int FewestPrinted,
    int MostPrinted,
    double Digits,
    int AsPrinted
)
{
    /// <summary>Compares published figures, as printed and with spaces between them, with those found.</summary>
    public static Agreement Of(string label, string printed, params IEnumerable<double> found)
    {
        Match[] matches = [.. printed.Split(' ').Zip(found, Compare)];
        return new Agreement(
            label,
            matches.Length,
            FewestPrinted: matches.Min(match => match.DigitsPrinted),
            MostPrinted: matches.Max(match => match.DigitsPrinted),
            Digits: matches.Min(match => match.DigitsThatAgree),
            AsPrinted: matches.Count(match => match.IsAsPrinted)
        );
    }

    private static Match Compare(string printed, double found)
    {
        string mantissa = printed.Split('E')[0];
        int digitsPrinted = mantissa.Where(char.IsAsciiDigit).SkipWhile(digit => digit == '0').Count();

        double published = double.Parse(printed, CultureInfo.InvariantCulture);
        double error = Math.Abs(found - published);
        double digitsThatAgree = Math.Min(digitsPrinted, -Math.Log10(error / Math.Abs(published)));
        double unitOfLastDigit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(published))) + 1 - digitsPrinted);
        return new Match(digitsPrinted, digitsThatAgree, IsAsPrinted: error <= unitOfLastDigit);
    }

    private readonly record struct Match(int DigitsPrinted, double DigitsThatAgree, bool IsAsPrinted);
}
