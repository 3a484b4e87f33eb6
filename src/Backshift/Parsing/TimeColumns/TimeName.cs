namespace Backshift.Parsing;

/// <summary>What the name of a column says about time.</summary>
internal enum TimeName
{
    None,
    Date,
    Year,

    /// <summary>Time in no particular unit.</summary>
    Period,

    Quarter,
    Month,
    Week,
    Day,
    Hour,
    Minute,

    /// <summary>The number of the row, as R and pandas write it.</summary>
    RowNumber,
}
