namespace Backshift.Parsing;

/// <summary>What a cell leaves open, or hints at, for the whole column to settle.</summary>
[Flags]
internal enum TimeHints : ushort
{
    None = 0,

    /// <summary>The year has two digits.</summary>
    ShortYear = 1,

    /// <summary>The month has one digit and no letter, as in 1950:1, so it may be a quarter.</summary>
    MaybeQuarter = 2,

    /// <summary>The second number is the next year, as in 2003/04.</summary>
    MaybeTwoYears = 4,

    /// <summary>Points separate the numbers, as only those who put the day first write them.</summary>
    Dotted = 8,

    /// <summary>The time came with an offset from UTC.</summary>
    HasOffset = 16,

    /// <summary>The day or month only starts the period that the text names, such as a week or a half-year.</summary>
    StartOfPeriod = 32,

    /// <summary>A week was given by its number, and the digits are those of its year and that number.</summary>
    NumberedWeek = 64,

    /// <summary>The hour is 24, so the time belongs to the day that it ends.</summary>
    EndOfDay = 128,

    /// <summary>The time lies in the 25th hour of a day on which the clocks go back.</summary>
    ExtraHour = 256,

    /// <summary>The offset is that of an abbreviation, such as CET.</summary>
    NamedZone = 512,

    /// <summary>That abbreviation stands for several zones.</summary>
    AmbiguousZone = 1024,

    /// <summary>The month or quarter belongs to a year that was written as two, such as 2017/18.</summary>
    FirstOfTwoYears = 2048,
}
