namespace Backshift.Parsing;

/// <summary>What the bare numbers of a time column stand for.</summary>
internal enum NumericTime
{
    None,
    Count,
    Year,

    /// <summary>192607.</summary>
    YearMonth,

    /// <summary>19501.</summary>
    YearQuarter,

    /// <summary>202053.</summary>
    YearWeek,

    /// <summary>20240131, perhaps followed by hours, minutes and seconds.</summary>
    CompactDate,

    /// <summary>1871.01 to 1871.12.</summary>
    YearPointMonth,

    /// <summary>1950.1 to 1950.4.</summary>
    YearPointQuarter,

    /// <summary>1949.083.</summary>
    DecimalMonth,

    /// <summary>1950.25.</summary>
    DecimalQuarter,

    /// <summary>A spreadsheet's days since 30 December 1899.</summary>
    Serial,

    /// <summary>Seconds since 1970, or thousandths, millionths or billionths of them.</summary>
    Unix,
}

/// <summary>Reads a column of bare numbers as times.</summary>
internal static class NumericTimes
{
    private const long SerialEpoch = 693_593 * TimeSpan.TicksPerDay;

    /// <summary>The meaning that fits all the values, given what the column's name says.</summary>
    public static NumericTime Choose(double[] values, TimeName name)
    {
        double least = double.MaxValue,
            most = double.MinValue,
            step = double.MaxValue;
        bool whole = true;
        for (int i = 0; i < values.Length; i++)
        {
            (least, most) = (Math.Min(least, values[i]), Math.Max(most, values[i]));
            whole &= double.IsInteger(values[i]);
            step = i > 0 && values[i] != values[i - 1] ? Math.Min(step, Math.Abs(values[i] - values[i - 1])) : step;
        }

        bool Within(double from, double to) => least >= from && most < to;
        bool Fits(NumericTime meaning) => Array.TrueForAll(values, value => Read(value, meaning).IsTime);
        bool years = name == TimeName.Year ? Within(1000, 10_000) : Within(1600, 2101);
        if (!whole && (years || (name == TimeName.Period && Within(1, 10_000) && Math.Abs((12 * step) - 1) < 0.01)))
        {
            return Fits(NumericTime.YearPointQuarter) && step > 0.09 && most - least > 0.35
                    ? NumericTime.YearPointQuarter
                : Fits(NumericTime.YearPointMonth) && step < 0.011 ? NumericTime.YearPointMonth
                : step < 0.069 ? NumericTime.None
                : step > 0.24 && Array.TrueForAll(values, value => MonthOf(value) % 3 == MonthOf(least) % 3)
                    ? NumericTime.DecimalQuarter
                : Math.Abs(Math.IEEERemainder(step, 1 / 12.0)) < 0.014
                && Array.TrueForAll(values, value => Math.Abs(Math.IEEERemainder(value - least, 1 / 12.0)) < 0.014)
                    ? NumericTime.DecimalMonth
                : NumericTime.None;
        }

        // Days in a row are dates only under a name that says so; a week's or a month's steps speak for themselves.
        bool dated =
            name == TimeName.Date
            || (
                name is TimeName.Period or TimeName.Quarter or TimeName.Month or TimeName.Week or TimeName.Day
                && (
                    whole
                        ? step is 7 or 14 or (>= 28 and <= 31) or (>= 89 and <= 92) or 365 or 366
                            && (step != 30 || (most - least) % 30 != 0)
                            && (step != 90 || (most - least) % 90 != 0)
                        : least > 20_000
                )
            );

        // Four digits that step by one, or by more than a year's days, are likelier years than days before 1927.
        int leastSerial = name == TimeName.Date && step is not (1 or > 366) ? 61 : 10_000;
        return whole
            && years
            && name is not (TimeName.Month or TimeName.Week or TimeName.Day or TimeName.Hour or TimeName.Minute)
                ? NumericTime.Year
            : whole && name == TimeName.Week && Within(190_001, 220_000) && Fits(NumericTime.YearWeek)
                ? NumericTime.YearWeek
            : whole && Within(160_001, 220_000) && Fits(NumericTime.YearMonth) ? NumericTime.YearMonth
            : whole
            && name is TimeName.Quarter or TimeName.Date or TimeName.Period
            && Within(18_001, 21_000)
            && (most - least > 4 || name == TimeName.Quarter)
            && step == 1
            && Fits(NumericTime.YearQuarter)
                ? NumericTime.YearQuarter
            : whole && least > 1e7 && Fits(NumericTime.CompactDate) ? NumericTime.CompactDate
            : dated && least >= leastSerial && most < 80_000 ? NumericTime.Serial
            : name is TimeName.Date or TimeName.Period && least >= 1e8 && Fits(NumericTime.Unix) ? NumericTime.Unix
            : whole && Within(-1e15, 1e15) ? NumericTime.Count
            : NumericTime.None;
    }

    /// <summary>The time that a number is under a meaning other than a count; nothing, if it cannot be one.</summary>
    public static Stamp Read(double value, NumericTime meaning)
    {
        bool whole = double.IsInteger(value);
        int floor = value is >= 0 and < 1e9 ? (int)value : 0;
        int Part(int scale) =>
            Math.Abs(Math.IEEERemainder((value - floor) * scale, 1)) < 1e-6
                ? (int)Math.Round((value - floor) * scale)
                : 0;
        return meaning switch
        {
            NumericTime.Year when whole => Stamp.OfYear(floor),
            NumericTime.YearMonth when whole && floor > 100_000 => Stamp.OfMonth(floor / 100, floor % 100),
            NumericTime.YearQuarter when whole => Stamp.OfQuarter(floor / 10, floor % 10),
            NumericTime.YearWeek when whole => Stamp.OfWeek(floor / 100, floor % 100),
            NumericTime.CompactDate when whole && value is > 1e7 and < 1e14 => Compact((long)value),
            NumericTime.YearPointMonth => Stamp.OfMonth(floor, Part(100)),
            NumericTime.YearPointQuarter => Stamp.OfQuarter(floor, Part(10)),
            NumericTime.DecimalMonth when floor is > 0 and < 10_000 => Stamp.OfMonth(
                MonthOf(value) / 12,
                (MonthOf(value) % 12) + 1
            ),
            NumericTime.DecimalQuarter when floor is > 0 and < 10_000 => Stamp.OfQuarter(
                MonthOf(value) / 12,
                (MonthOf(value) % 12 / 3) + 1
            ),

            // Spreadsheets count a 29 February 1900 that never was, and round the fraction of the day.
            NumericTime.Serial when floor is >= 61 and < 2_958_465 => new Stamp(
                SerialEpoch + ((long)Math.Round(value * 86_400) * TimeSpan.TicksPerSecond),
                StampForm.Date
            ),
            NumericTime.Unix when value is >= 0 and < 1e19 => Unix(value),
            _ => default,
        };
    }

    /// <summary>The month in which a decimal year falls, allowing for one that was rounded down to two places.</summary>
    private static int MonthOf(double year) => (int)((12 * year) + 0.15);

    private static Stamp Compact(long digits)
    {
        int pairs =
            digits < 100_000_000 ? 0
            : digits < 10_000_000_000 ? 1
            : digits < 1_000_000_000_000 ? 2
            : 3;
        long seconds = 0;
        for (; pairs > 0; pairs--, digits /= 100)
        {
            if (digits % 100 > (pairs == 1 ? 24 : 59))
            {
                return default;
            }

            seconds +=
                digits
                % 100
                * (
                    pairs == 1 ? 3600
                    : pairs == 2 ? 60
                    : 1
                );
        }

        return digits is > 16_000_000 and < 22_000_000
            ? Stamp
                .OfDate((int)(digits / 10_000), (int)(digits / 100 % 100), (int)(digits % 100))
                .After(seconds * TimeSpan.TicksPerSecond)
            : default;
    }

    private static Stamp Unix(double value)
    {
        double milliseconds =
            value < 1e10 ? value * 1e3
            : value < 1e13 ? value
            : value < 1e16 ? value / 1e3
            : value / 1e6;
        return new Stamp(
            DateTime.UnixEpoch.Ticks + ((long)Math.Round(milliseconds) * TimeSpan.TicksPerMillisecond),
            StampForm.Date,
            StampHints.HasOffset
        );
    }
}
