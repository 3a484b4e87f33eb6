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

    /// <summary>240131.</summary>
    ShortDate,

    /// <summary>2401.</summary>
    ShortMonth,

    /// <summary>012024.</summary>
    MonthYear,

    /// <summary>11301 or 1130131, in Taiwan's years since 1911.</summary>
    Minguo,

    /// <summary>2024031, the 31st day of 2024.</summary>
    YearDay,

    /// <summary>01.2016 to 12.2016.</summary>
    MonthPointYear,

    /// <summary>1.2016 to 4.2016.</summary>
    QuarterPointYear,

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
