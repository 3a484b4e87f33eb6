namespace Backshift.Forecasting;

/// <summary>Whether the automatic forecast learns calendar effects from the data.</summary>
public enum CalendarHandling
{
    /// <summary>None is looked for, other than those of any holidays that are given.</summary>
    None,

    /// <summary>
    /// Holidays, the days around them, days of the month and the lengths of months get an effect where the history
    /// shows one.
    /// </summary>
    Auto,
}
