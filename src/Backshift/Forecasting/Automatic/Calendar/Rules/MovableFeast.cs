using System.Globalization;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The feasts that follow the moon.</summary>
internal enum Feast
{
    Easter,
    OrthodoxEaster,
    LunarNewYear,
    DragonBoat,
    MidAutumn,
    Ramadan,
    EidAlFitr,
    EidAlAdha,
}

/// <summary>
/// The first day of a feast that moves with the moon. The Chinese feasts have dates from 1901 to 2100 only. The Islamic
/// ones follow the Umm al-Qura calendar from 1900 to 2077, and the arithmetical one outside those years.
/// </summary>
internal sealed record MovableFeast(Feast Feast) : YearlyRule
{
    public const string SavedKind = "feast";

    public override string Name =>
        Feast switch
        {
            Feast.Easter => "Easter Sunday",
            Feast.OrthodoxEaster => "Orthodox Easter Sunday",
            Feast.LunarNewYear => "lunar new year",
            Feast.DragonBoat => "Dragon Boat Festival",
            Feast.MidAutumn => "Mid-Autumn Festival",
            Feast.Ramadan => "start of Ramadan",
            Feast.EidAlFitr => "Eid al-Fitr",
            _ => "Eid al-Adha",
        };

    /// <summary>The name of its own that a day so far from the feast has; null if it has none.</summary>
    public string? NameOfDay(int offset) =>
        Feast switch
        {
            Feast.Easter => NameFromEaster(offset),
            Feast.OrthodoxEaster when NameFromEaster(offset) is { } name => $"Orthodox {name}",
            _ => null,
        };

    public override DocumentNode Save() => new() { { "rule", SavedKind }, { "feast", Wording.Kebab(Feast) } };

    protected override void AddDays(int year, List<int> days) =>
        days.AddRange(
            Feast switch
            {
                Feast.Easter => [GregorianEaster(year)],
                Feast.OrthodoxEaster => [JulianEaster(year)],
                Feast.LunarNewYear => Chinese(year, month: 1, day: 1),
                Feast.DragonBoat => Chinese(year, month: 5, day: 5),
                Feast.MidAutumn => Chinese(year, month: 8, day: 15),
                Feast.Ramadan => Islamic(year, month: 9, day: 1),
                Feast.EidAlFitr => Islamic(year, month: 10, day: 1),
                _ => Islamic(year, month: 12, day: 10),
            }
        );

    private static string? NameFromEaster(int offset) =>
        offset switch
        {
            -48 => "Shrove Monday",
            -47 => "Shrove Tuesday",
            -46 => "Ash Wednesday",
            -7 => "Palm Sunday",
            -3 => "Maundy Thursday",
            -2 => "Good Friday",
            -1 => "Holy Saturday",
            1 => "Easter Monday",
            2 => "Easter Tuesday",
            39 => "Ascension Day",
            40 => "Friday after Ascension",
            49 => "Whit Sunday",
            50 => "Whit Monday",
            60 => "Corpus Christi",
            61 => "Friday after Corpus Christi",
            _ => null,
        };

    /// <summary>Gauss's rule as Lichtenberg amended it: the Sunday after the paschal full moon.</summary>
    private static int GregorianEaster(int year)
    {
        int century = year / 100;
        int golden = year % 19;
        int lunarCorrection = 15 + (((3 * century) + 3) / 4) - (((8 * century) + 13) / 25);
        int moonAge = ((19 * golden) + lunarCorrection) % 30;
        int daysAfterEquinox = moonAge - ((moonAge + (golden / 11)) / 29);
        return SundayAfter(DayNumber(year, 3, 21) + daysAfterEquinox);
    }

    private static int JulianEaster(int year)
    {
        int daysAfterEquinox = ((19 * (year % 19)) + 15) % 30;
        int julianLag = (year / 100) - (year / 400) - 2;
        return SundayAfter(DayNumber(year, 3, 21) + julianLag + daysAfterEquinox);
    }

    private static int SundayAfter(int day) => day + DaysInWeek - (int)WeekdayOf(day);

    private static int[] Chinese(int year, int month, int day)
    {
        var calendar = new ChineseLunisolarCalendar();
        if (year < calendar.MinSupportedDateTime.Year || year >= calendar.MaxSupportedDateTime.Year)
        {
            return [];
        }

        // The calendar counts a leap month among the others.
        int leapMonth = calendar.GetLeapMonth(year);
        int place = leapMonth > 0 && leapMonth <= month ? month + 1 : month;
        return [DayOf(calendar, year, place, day)];
    }

    /// <summary>The Islamic year is eleven days short, so that a year may hold a feast twice.</summary>
    private static int[] Islamic(int year, int month, int day)
    {
        var start = new DateTime(year, 1, 1);
        var end = new DateTime(year, 12, 31);
        bool Covers(Calendar calendar) =>
            year > calendar.MinSupportedDateTime.Year && year < calendar.MaxSupportedDateTime.Year;

        // Left unset, the adjustment would be read from the machine.
        Calendar calendar = new UmAlQuraCalendar();
        if (!Covers(calendar))
        {
            calendar = new HijriCalendar { HijriAdjustment = 0 };
        }

        if (!Covers(calendar))
        {
            return [];
        }

        int firstYear = calendar.GetYear(start);
        return
        [
            .. Enumerable
                .Range(firstYear, calendar.GetYear(end) - firstYear + 1)
                .Select(islamicYear => DayOf(calendar, islamicYear, month, day))
                .Where(feast => DateOnly.FromDayNumber(feast).Year == year),
        ];
    }

    private static int DayOf(Calendar calendar, int year, int month, int day) =>
        new DateOnly(year, month, day, calendar).DayNumber;
}
