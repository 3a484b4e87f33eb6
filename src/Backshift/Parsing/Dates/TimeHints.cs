namespace Backshift.Parsing;

/// <summary>What a cell leaves open, or hints at, for the whole column to settle.</summary>
[Flags]
internal enum TimeHints : byte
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
}
