using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Chooses what the bare numbers of a time column stand for, from their range, their smallest step and the column's
/// name. The readings are tried from the most particular, fractions of years, to the least, a count.
/// </summary>
internal sealed class NumericTimeChooser
{
    /// <summary>A month, as a fraction of a year.</summary>
    private const double Month = 1 / 12.0;

    /// <summary>How far rounding to two places can move the difference of two decimal years.</summary>
    private const double RoundingSlack = 0.014;

    private readonly double[] values;
    private readonly TimeName name;
    private readonly double least = double.MaxValue;
    private readonly double most = double.MinValue;

    /// <summary>The smallest change from one row to the next, other than none.</summary>
    private readonly double step = double.MaxValue;
    private readonly bool areWhole = true;

    private NumericTimeChooser(double[] values, TimeName name)
    {
        this.values = values;
        this.name = name;
        for (int i = 0; i < values.Length; i++)
        {
            least = Math.Min(least, values[i]);
            most = Math.Max(most, values[i]);
            areWhole &= double.IsInteger(values[i]);
            if (i > 0 && values[i] != values[i - 1])
            {
                step = Math.Min(step, Math.Abs(values[i] - values[i - 1]));
            }
        }
    }

    private double Range => most - least;

    /// <summary>Any four digits are years under a name that says so; otherwise only the usual ones are.</summary>
    private bool LieAmongYears =>
        name == TimeName.Year ? LieWithin(1000, 10_000) : LieWithin(UsualYears.Earliest, UsualYears.Latest + 1);

    /// <summary>The meaning that fits all the values, given what the column's name says.</summary>
    public static NumericTime Choose(double[] values, TimeName name) => new NumericTimeChooser(values, name).Choose();

    private NumericTime Choose()
    {
        if (!areWhole && (LieAmongYears || AreMonthsOfCountedYears()))
        {
            return ChooseFractionOfYear();
        }

        if (!areWhole && name.NamesTime() && Range >= 1 && AllFit(NumericTime.MonthPointYear))
        {
            // Numbers that stop at 4 are known for quarters only if another year follows.
            bool areQuarters = most < 5 && (name == TimeName.Quarter || values.Distinct().Count() > 4);
            return areQuarters ? NumericTime.QuarterPointYear : NumericTime.MonthPointYear;
        }

        NumericTime calendarDigits = areWhole ? ChooseCalendarDigits() : NumericTime.None;
        if (calendarDigits != NumericTime.None)
        {
            return calendarDigits;
        }

        if (AreSerials())
        {
            return NumericTime.Serial;
        }

        if (AreUnixTimes())
        {
            return NumericTime.Unix;
        }

        bool areCounts = areWhole && LieWithin(-NumericTimes.CountLimit, NumericTimes.CountLimit);
        return areCounts ? NumericTime.Count : NumericTime.None;
    }

    /// <summary>1, 1.083, 1.167: monthly data whose years are only numbered.</summary>
    private bool AreMonthsOfCountedYears()
    {
        const double Tolerance = 0.01;
        bool stepsByMonths = Math.Abs((Months.InYear * step) - 1) < Tolerance;
        return name == TimeName.Period && LieWithin(1, 10_000) && stepsByMonths;
    }

    /// <summary>The decimals either number the quarter or month, or are a true fraction of the year.</summary>
    private NumericTime ChooseFractionOfYear()
    {
        // The steps of 0.1, a twelfth and a quarter, each with room for rounding.
        const double LeastTenth = 0.09;
        const double LeastTwelfth = 0.069;
        const double LeastQuarter = 0.24;

        // 1950.1 to 1950.4 are known for quarters only if they go on into another year.
        const double MostRangeOfOneYear = 0.35;

        if (step > LeastTenth && Range > MostRangeOfOneYear && AllFit(NumericTime.YearPointQuarter))
        {
            return NumericTime.YearPointQuarter;
        }

        if (step < LeastTwelfth && AllFit(NumericTime.YearPointMonth))
        {
            return NumericTime.YearPointMonth;
        }

        if (step < LeastTwelfth)
        {
            return NumericTime.None;
        }

        if (step > LeastQuarter && Array.TrueForAll(values, value => MonthOfQuarter(value) == MonthOfQuarter(least)))
        {
            return NumericTime.DecimalQuarter;
        }

        bool areMonthsApart = IsWholeMonths(step) && Array.TrueForAll(values, value => IsWholeMonths(value - least));
        return areMonthsApart ? NumericTime.DecimalMonth : NumericTime.None;
    }

    /// <summary>Whole numbers whose digits are a year, perhaps followed by its week, month, quarter or day.</summary>
    private NumericTime ChooseCalendarDigits()
    {
        NumericTime withoutCentury = ChooseWithoutCentury();
        if (withoutCentury != NumericTime.None)
        {
            return withoutCentury;
        }

        bool namesPartOfYear =
            name is TimeName.Month or TimeName.Week or TimeName.Day or TimeName.Hour or TimeName.Minute;
        if (LieAmongYears && !namesPartOfYear)
        {
            return NumericTime.Year;
        }

        // yyyyww, from the first week of 1900, looks like yyyyMM, so the name or a full year of weeks must tell.
        bool mayBeWeeks = name == TimeName.Week || HasFullYearOfWeeks();
        if (mayBeWeeks && LieWithin(190_001, NumericTimes.MostYearMonth) && AllFit(NumericTime.YearWeek))
        {
            return NumericTime.YearWeek;
        }

        if (AreShortDates())
        {
            return NumericTime.ShortDate;
        }

        if (LieWithin(NumericTimes.LeastYearMonth, NumericTimes.MostYearMonth) && AllFit(NumericTime.YearMonth))
        {
            return NumericTime.YearMonth;
        }

        // Days of 2015 fit too, as spreadsheets count them, but all in April.
        bool hasSeveralMonths = Range > 2 * 10_000;
        if (name.NamesTime() && hasSeveralMonths && AllFit(NumericTime.MonthYear))
        {
            return NumericTime.MonthYear;
        }

        if (AreYearsWithQuarters())
        {
            return NumericTime.YearQuarter;
        }

        if (name is TimeName.Date or TimeName.Day && LieWithin(1_800_001, 2_100_000) && AllFit(NumericTime.YearDay))
        {
            return NumericTime.YearDay;
        }

        bool areDates = least > NumericTimes.LeastCompactDate && AllFit(NumericTime.CompactDate);
        return areDates ? NumericTime.CompactDate : NumericTime.None;
    }

    /// <summary>
    /// yyMM, and Taiwan's yyyMM and yyyMMdd. The months would pass for years or days, but for the leap from each
    /// December to the next January.
    /// </summary>
    private NumericTime ChooseWithoutCentury()
    {
        const int LeapToJanuary = 89;
        bool mayBeMonths = step == 1 && Range >= LeapToJanuary && name != TimeName.Year;
        bool hasFourDigits = name.NamesTime() ? most >= 1000 : LieAmongYears;
        if (mayBeMonths && hasFourDigits && AllFit(NumericTime.ShortMonth))
        {
            return NumericTime.ShortMonth;
        }

        // The years 50 to 149, of which some must have three digits.
        bool areMonths = mayBeMonths && LieWithin(5_000, 15_000) && most > 10_000;
        bool areDays = LieWithin(500_000, 1_500_000) && most > 1_000_000 && name is TimeName.Date or TimeName.Day;
        return name.NamesTime() && (areMonths || areDays) && AllFit(NumericTime.Minguo)
            ? NumericTime.Minguo
            : NumericTime.None;
    }

    /// <summary>Whether the numbers reach a 52nd week, and go on into another year as a count would not.</summary>
    private bool HasFullYearOfWeeks() =>
        step == 1
        && Range > 53
        && Array.Exists(values, value => value % 100 == 51)
        && Array.Exists(values, value => value % 100 == 52);

    /// <summary>
    /// yyMMdd. With the day first the numbers would move by ten thousands, and are left to a pattern.
    /// </summary>
    private bool AreShortDates()
    {
        bool hasDateName = name is TimeName.Date or TimeName.Day or TimeName.Period or TimeName.Month or TimeName.Week;
        if (!hasDateName || most < 100_000 || step >= 10_000 || !AllFit(NumericTime.ShortDate))
        {
            return false;
        }

        // The months of 2001 to 2012 fit too. But 191201, 200101 are no Januaries, and a mistyped month is rare.
        bool areOneMonthAYear = step >= 100 && Range > 8_000 && Range / step > 2 * values.Distinct().Count();
        bool MayBeMonth(double value) =>
            value is >= NumericTimes.LeastYearMonth and < NumericTimes.MostYearMonth && value % 100 <= 12;
        return areOneMonthAYear || values.Count(MayBeMonth) < NumericTimes.LeastFittingShare * values.Length;
    }

    /// <summary>yyyyq, from 1800 to 2099. Within one year they are as likely a count, unless named quarters.</summary>
    private bool AreYearsWithQuarters()
    {
        bool passIntoAnotherYear = Range > 4;
        bool mayBeQuarters = name == TimeName.Quarter || passIntoAnotherYear;
        return mayBeQuarters && LieWithin(18_001, 21_000) && step == 1 && AllFit(NumericTime.YearQuarter);
    }

    private bool AreSerials()
    {
        // The serials of days in 1927, 1954 and 2119.
        const int LeastOfFiveDigits = 10_000;
        const int LeastWithTimeOfDay = 20_000;
        const int Latest = 80_000;

        if (most >= Latest)
        {
            return false;
        }

        if (name == TimeName.Date)
        {
            // Four digits that step by one, or by more than a year's days, are likelier years than days before 1927.
            bool mayBeYears = step is 1 or > 366;
            return least >= (mayBeYears ? LeastOfFiveDigits : NumericTimes.FirstSerial);
        }

        // Days in a row are dates only under a name that says so; a week's or a month's steps speak for themselves.
        bool namesPeriod =
            name is TimeName.Period or TimeName.Quarter or TimeName.Month or TimeName.Week or TimeName.Day;
        bool lookLikeDays = areWhole ? StepsByCalendarPeriods() : least > LeastWithTimeOfDay;
        return namesPeriod && lookLikeDays && least >= LeastOfFiveDigits;
    }

    /// <summary>Whether the step is the days of a week, a fortnight, a month, a quarter or a year.</summary>
    private bool StepsByCalendarPeriods()
    {
        // True months and quarters differ in length, so steady steps of 30 or 90 are a count.
        bool isSteadyCount = step is 30 or 90 && Range % step == 0;
        return step is 7 or 14 or (>= 28 and <= 31) or (>= 89 and <= 92) or 365 or 366 && !isSteadyCount;
    }

    private bool AreUnixTimes()
    {
        // The seconds of a day in 1973. Smaller numbers are more likely a count.
        const double Earliest = 1e8;
        if (least < Earliest || !AllFit(NumericTime.Unix))
        {
            return false;
        }

        return name is TimeName.Date or TimeName.Period || KeepSchedule();
    }

    /// <summary>
    /// Whether, as Unix times, all lie whole steps apart, and the step is a round part or number of days.
    /// </summary>
    private bool KeepSchedule()
    {
        const long Day = TimeSpan.TicksPerDay / TimeSpan.TicksPerSecond;
        const long Hour = TimeSpan.TicksPerHour / TimeSpan.TicksPerSecond;
        long SecondsFromFirst(double value)
        {
            long ticks =
                NumericTimes.Read(value, NumericTime.Unix).Key - NumericTimes.Read(least, NumericTime.Unix).Key;
            return (long)Math.Round(ticks / (double)TimeSpan.TicksPerSecond);
        }

        // Rounded amounts also keep steps such as 100 or 3200, but quarters of a minute have a factor of three.
        long seconds = Range == 0 ? 0 : SecondsFromFirst(least + step);
        bool isRound = seconds > 0 && seconds % 15 == 0 && (Day % seconds == 0 || seconds % Day == 0);
        return isRound && Array.TrueForAll(values, value => SecondsFromFirst(value) % Math.Min(seconds, Hour) == 0);
    }

    private bool LieWithin(double from, double below) => least >= from && most < below;

    private bool AllFit(NumericTime meaning) =>
        Array.TrueForAll(values, value => NumericTimes.Read(value, meaning).IsTime);

    private static int MonthOfQuarter(double year) => NumericTimes.MonthOf(year) % Months.InQuarter;

    private static bool IsWholeMonths(double years) => Math.Abs(Math.IEEERemainder(years, Month)) < RoundingSlack;
}
