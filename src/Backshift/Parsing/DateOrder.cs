namespace Backshift.Data;

/// <summary>The order of the numbers in a date such as 01/02/03.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    DayFirst,

    /// <summary>Month, day, year.</summary>
    MonthFirst,

    /// <summary>Year, month, day. A year of four digits in the first place needs no such setting.</summary>
    YearFirst,
}
