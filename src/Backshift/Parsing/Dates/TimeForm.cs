namespace Backshift.Parsing;

/// <summary>How a time is spelled.</summary>
internal enum TimeForm : byte
{
    /// <summary>Not a time.</summary>
    None,

    /// <summary>A bare number, whose meaning depends on the whole column.</summary>
    Number,

    Year,
    Quarter,
    Month,

    /// <summary>A date, with or without a time of day.</summary>
    Date,

    /// <summary>Three numbers, such as 01/02/2024, whose order depends on the whole column.</summary>
    Unordered,
}
