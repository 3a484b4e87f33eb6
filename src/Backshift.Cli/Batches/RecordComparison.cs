using System.Globalization;

namespace Backshift.Cli.Batches;

/// <summary>Tells whether two records are one result, allowing for the rounding of another processor.</summary>
internal static class RecordComparison
{
    /// <summary>Standard errors from numerical derivatives differ between processors in their fourth digit.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>The last digits of a double, which may differ however close its neighbours lie.</summary>
    private const double Rounding = 1e-14;

    /// <summary>The neighbours on each side: two, since a forecast's median may equal the mean beside it.</summary>
    private const int Reach = 2;

    private static readonly char[] Separators = [',', ':', '[', ']', '}', '\n'];

    public static bool Agree(string now, string before)
    {
        string[] nowCells = now.Split(Separators),
            beforeCells = before.Split(Separators);
        if (nowCells.Length != beforeCells.Length)
        {
            return false;
        }

        List<double> nowNumbers = [],
            beforeNumbers = [];
        for (int i = 0; i < nowCells.Length; i++)
        {
            double nowNumber = Number(nowCells[i]),
                beforeNumber = Number(beforeCells[i]);
            bool isText = !double.IsFinite(nowNumber) || !double.IsFinite(beforeNumber);
            bool isCount = double.IsInteger(nowNumber) && double.IsInteger(beforeNumber);
            if (!isText && !isCount)
            {
                nowNumbers.Add(nowNumber);
                beforeNumbers.Add(beforeNumber);
            }
            else if (nowCells[i] != beforeCells[i])
            {
                return false;
            }
        }

        return Enumerable
            .Range(0, nowNumbers.Count)
            .All(i => Math.Abs(nowNumbers[i] - beforeNumbers[i]) <= Allowance(beforeNumbers, i));
    }

    private static double Number(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    /// <summary>
    /// A number is judged against its distance from its neighbours, where that is less than its size. A forecast's
    /// neighbours are its limits, so it is judged on the scale of the noise, however high the level.
    /// </summary>
    private static double Allowance(List<double> numbers, int index)
    {
        double size = Math.Abs(numbers[index]);
        double spread = 0;
        for (int other = Math.Max(index - Reach, 0); other <= index + Reach && other < numbers.Count; other++)
        {
            spread = Math.Max(spread, Math.Abs(numbers[other] - numbers[index]));
        }

        double scale = Math.Min(size, spread);
        return (Tolerance * scale) + (Rounding * size);
    }
}
