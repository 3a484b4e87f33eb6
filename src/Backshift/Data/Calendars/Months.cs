namespace Backshift.Data;

/// <summary>Arithmetic on month numbers, which count months from January of the year 0: 12 year + month - 1.</summary>
internal static class Months
{
    public const int InYear = 12;
    public const int InQuarter = 3;

    /// <summary>The last year that has dates.</summary>
    public const int LastYear = 9999;

    /// <summary>The number of a month (1 to 12) of a year.</summary>
    public static long Of(int year, int month) => ((long)InYear * year) + month - 1;

    /// <summary>The number of the month that holds a time.</summary>
    public static long At(long ticks)
    {
        (int year, int month, _) = new DateTime(ticks);
        return Of(year, month);
    }

    public static int Year(long number) => (int)(number / InYear);

    /// <summary>From 1 for January to 12.</summary>
    public static int MonthOfYear(long number) => (int)(number % InYear) + 1;

    /// <summary>The month (1 to 12) with which a quarter (1 to 4) starts.</summary>
    public static int FirstOfQuarter(int quarter) => (InQuarter * (quarter - 1)) + 1;

    /// <summary>The ticks at which a month starts; for one past the last year, the end of that year.</summary>
    public static long StartTicks(long number)
    {
        if (number / InYear > LastYear)
        {
            return DateTime.MaxValue.Ticks + 1;
        }

        return new DateTime(Year(number), MonthOfYear(number), 1).Ticks;
    }

    /// <summary>The months in a year, a quarter, or otherwise one.</summary>
    public static int In(TimePrecision precision) =>
        precision switch
        {
            TimePrecision.Year => InYear,
            TimePrecision.Quarter => InQuarter,
            _ => 1,
        };
}
