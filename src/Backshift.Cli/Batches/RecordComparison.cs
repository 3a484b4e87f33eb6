using System.Globalization;

namespace Backshift.Cli;

/// <summary>Tells whether two records are one result, allowing for the rounding of another processor.</summary>
internal static class RecordComparison
{
    /// <summary>Standard errors from numerical derivatives differ between processors in their fourth digit.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>The last digits of a double, which may differ however close its neighbours lie.</summary>
    private const double Rounding = 1e-14;

    /// <summary>The neighbours on each side: two, since a forecast's median may equal the mean beside it.</summary>
    private const int NeighboursEachSide = 2;

    private static readonly char[] Separators = [',', ':', '[', ']', '}', '\n'];

    /// <summary>Whether text and counts are equal, and every other number is within its allowance.</summary>
    public static bool Agree(string now, string before)
    {
        string[] nowCells = now.Split(Separators);
        string[] beforeCells = before.Split(Separators);
        if (nowCells.Length != beforeCells.Length)
        {
            return false;
        }

        List<double> nowNumbers = [];
        List<double> beforeNumbers = [];
        for (int i = 0; i < nowCells.Length; i++)
        {
            double nowNumber = Number(nowCells[i]);
            double beforeNumber = Number(beforeCells[i]);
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

        return AreClose(nowNumbers, beforeNumbers);
    }

    private static bool AreClose(List<double> now, List<double> before)
    {
        for (int i = 0; i < now.Count; i++)
        {
            if (Math.Abs(now[i] - before[i]) > Allowance(before, i))
            {
                return false;
            }
        }

        return true;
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
        int first = Math.Max(index - NeighboursEachSide, 0);
        int last = Math.Min(index + NeighboursEachSide, numbers.Count - 1);
        for (int other = first; other <= last; other++)
        {
            spread = Math.Max(spread, Math.Abs(numbers[other] - numbers[index]));
        }

        double scale = Math.Min(size, spread);
        return (Tolerance * scale) + (Rounding * size);
    }
}
