using System.Globalization;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Tests.Support;

/// <summary>Weekday data with holidays, in which Friday stands out.</summary>
internal static class OpenDays
{
    public static DateOnly FirstMonday { get; } = new(2021, 1, 4);

    /// <summary>The first weekdays from <see cref="FirstMonday"/> on, less those at the given places.</summary>
    public static DateOnly[] Days(int weekdays, params int[] absent) =>
        [.. Enumerable.Range(0, weekdays).Except(absent).Select(Day)];

    public static DateOnly Day(int weekday) => FirstMonday.AddDays((weekday / 5 * 7) + (weekday % 5));

    public static string Label(DateOnly day) => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static double Level(DateOnly day) => day.DayOfWeek == DayOfWeek.Friday ? 130 : 100;

    public static double Level(string label) => Level(DateOnly.Parse(label, CultureInfo.InvariantCulture));

    /// <summary>Each day's level plus unit noise, which depends on the day alone.</summary>
    public static double[] Values(DateOnly[] days) =>
        Array.ConvertAll(days, day => Level(day) + new SeededRandom(day.DayNumber).Normal());

    public static Table Sales(DateOnly[] days) => Table.FromDates(days, ("y", Values(days)));

    /// <summary>A file of a date and a value for each day; NaN is an empty cell.</summary>
    public static string Csv(DateOnly[] days, double[] values)
    {
        IEnumerable<string> cells = values.Select(value => double.IsNaN(value) ? "" : Wording.Number(value, 12));
        return "date,y\n" + string.Concat(days.Zip(cells, (day, cell) => $"{Label(day)},{cell}\n"));
    }
}
