using Backshift.Arima;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>Tells people what was set aside.</summary>
internal static class OutlierSentences
{
    /// <summary>Of each sort, this many get a sentence each. More are counted, and the largest is named.</summary>
    private const int MostNamed = 2;

    public static IEnumerable<string> Of(Finding[] found)
    {
        Finding[] shifts = Array.FindAll(found, finding => finding.Outlier.Kind == OutlierKind.Shift);
        Finding[] passing = Array.FindAll(found, finding => finding.Outlier.Kind != OutlierKind.Shift);
        return Passing(passing).Concat(Shifts(shifts));
    }

    /// <summary>The sentence for odd values at the very end.</summary>
    public static string Unsettled(Outlier last, double chanceOfLasting, bool isFading)
    {
        string subject = last.Until is null ? "The last value is odd" : $"The values since {last.Time} are odd";
        string level = isFading ? "a new level that fades slowly" : "a new level";
        string lean = chanceOfLasting > 0.5 ? level : "a return to the old level";
        return $"{subject} ({Comparison(last)}). The forecast leans to {lean}, and the limits allow for "
            + (chanceOfLasting > 0.5 ? "a return to the old one." : "a new one.");
    }

    private static IEnumerable<string> Passing(Finding[] passing)
    {
        if (passing.Length <= MostNamed)
        {
            return passing.Select(finding =>
                $"The {Name(finding.Outlier)} was set aside ({Comparison(finding.Outlier)})."
            );
        }

        Outlier largest = passing.MaxBy(finding => finding.Size * finding.Length)!.Outlier;
        string count = Wording.Integer(passing.Length);
        return
        [
            $"{count} odd values or stretches were set aside, above all the {Name(largest)} ({Comparison(largest)}).",
        ];
    }

    private static IEnumerable<string> Shifts(Finding[] shifts)
    {
        if (shifts.Length <= MostNamed)
        {
            return shifts.Select(finding => $"The level {Move(finding.Outlier)}.");
        }

        return [$"The level shifted {Wording.Count(shifts.Length, "time")}; last it {Move(shifts[^1].Outlier)}."];
    }

    private static string Name(Outlier outlier)
    {
        if (outlier.Until is { } until)
        {
            return $"stretch from {outlier.Time} to {until}";
        }

        return $"{(outlier.Value > outlier.Expected ? "spike" : "dip")} at {outlier.Time}";
    }

    private static string Move(Outlier shift) =>
        $"stepped {(shift.Value > shift.Expected ? "up" : "down")} at {shift.Time} ({Comparison(shift)})";

    private static string Comparison(Outlier outlier)
    {
        string value = Rounded(outlier.Value, outlier) + (outlier.Until is null ? "" : " on average");
        return $"{value} where about {Rounded(outlier.Expected, outlier)} was expected";
    }

    /// <summary>A number to three digits, or as many more as tell the value from what was expected.</summary>
    private static string Rounded(double number, Outlier outlier)
    {
        double gap = Math.Abs(outlier.Value - outlier.Expected);
        return RoundNumbers.Within(number, gap, leastDigits: 3);
    }
}
