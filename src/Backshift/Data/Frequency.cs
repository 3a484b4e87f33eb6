namespace Backshift.Data;

/// <summary>How often a series is observed.</summary>
public enum Frequency
{
    /// <summary>Numbered periods with no calendar.</summary>
    Count,

    /// <summary>Every year, or every few years.</summary>
    Yearly,

    /// <summary>Every quarter, or every half-year.</summary>
    Quarterly,

    /// <summary>Every month, or every few months.</summary>
    Monthly,

    /// <summary>Every week, or every few weeks.</summary>
    Weekly,

    /// <summary>
    /// Working days. An absent date is a holiday, not a gap; more than ten in a row are missing values.
    /// </summary>
    Weekday,

    /// <summary>Every day, or every few days.</summary>
    Daily,

    /// <summary>Every hour, or every few hours.</summary>
    Hourly,

    /// <summary>More often than every hour, or at a spacing that is not whole hours.</summary>
    Subhourly,

    /// <summary>On two dates of every month, such as the 1st and the 15th.</summary>
    TwiceMonthly,
}
