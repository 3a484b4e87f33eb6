using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// The inputs that follow from the target's date: a constant for each day of the week, harmonics of the year, and the
/// way that the level went over the same weeks of earlier years.
/// </summary>
internal sealed class CalendarInputs
{
    private const int DaysInWeek = 7;
    private const int Harmonics = 2;

    /// <summary>The year is read once half of it has been seen twice.</summary>
    private const double FewestYears = 1.5;

    /// <summary>Past changes are partly chance, so their mean is shrunk as if half a year had shown none.</summary>
    private const double PriorYears = 0.5;

    private readonly List<double[]> atTarget = [];
    private readonly double[]? usualCourse;
    private readonly int halfWeek;

    /// <param name="weekMean">The mean of the last week, at each period of the history.</param>
    /// <param name="cycles">The cycles.</param>
    /// <param name="reach">The farthest step, which is at most half a year.</param>
    public CalendarInputs(double[] weekMean, DirectCycles cycles, int reach)
    {
        halfWeek = cycles.Week / 2;
        int length = weekMean.Length + reach;
        int days = cycles.Week / cycles.Day;
        int constants = days <= DaysInWeek ? days : 1;
        for (int day = 0; day < constants; day++)
        {
            atTarget.Add(Tabulate(length, t => t / cycles.Day % constants == day ? 1 : 0));
        }

        if (cycles.Year == 0 || weekMean.Length < FewestYears * cycles.Year)
        {
            return;
        }

        for (int k = 1; k <= Harmonics; k++)
        {
            atTarget.Add(Tabulate(length, t => double.SinPi(2 * k * t / cycles.Year)));
            atTarget.Add(Tabulate(length, t => double.CosPi(2 * k * t / cycles.Year)));
        }

        usualCourse = UsualCourse(weekMean, cycles, length + halfWeek);
    }

    public IEnumerable<DirectInput> For(int step)
    {
        foreach (double[] values in atTarget)
        {
            yield return new DirectInput(new Reading(values, step));
        }

        if (usualCourse is not null)
        {
            // The week around the target ends half a week after it.
            yield return new DirectInput(new Reading(usualCourse, step + halfWeek), new Reading(usualCourse, 0));
        }
    }

    private static double[] Tabulate(int length, Func<int, double> valueAt)
    {
        var values = new double[length];
        for (int t = 0; t < length; t++)
        {
            values[t] = valueAt(t);
        }

        return values;
    }

    /// <summary>The running sum of the mean change of the level on the same date of each earlier year.</summary>
    private static double[] UsualCourse(double[] weekMean, DirectCycles cycles, int length)
    {
        double[] changes = Vectors.Difference(weekMean.AsSpan(cycles.Week));
        var sums = new double[length];
        double[] years = Vectors.Filled(length, PriorYears);
        double[] ones = Vectors.Filled(changes.Length, 1);
        for (double back = cycles.Year; back + cycles.Week + 1 < length; back += cycles.Year)
        {
            int first = (cycles.Day * (int)Math.Round(back / cycles.Day)) + cycles.Week + 1;
            Vectors.AddScaled(sums.AsSpan(Math.Min(first, length)), changes, 1);
            Vectors.AddScaled(years.AsSpan(Math.Min(first, length)), ones, 1);
        }

        for (int t = 1; t < length; t++)
        {
            sums[t] = sums[t - 1] + (sums[t] / years[t]);
        }

        return sums;
    }
}
