namespace Backshift.Data;

/// <summary>How finely the data spells its times, from coarse to fine.</summary>
internal enum TimePrecision
{
    Count,
    Year,
    Quarter,
    Month,

    /// <summary>A date, with or without a time of day.</summary>
    Date,
}
