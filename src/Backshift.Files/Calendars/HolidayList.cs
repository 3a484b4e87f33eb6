using Backshift.Data;

namespace Backshift.Files;

/// <summary>Lists of holidays for <see cref="Forecasting.Forecaster.Holidays"/>.</summary>
public static class HolidayList
{
    /// <summary>
    /// A country's national holidays, oldest first. One that is observed on another day is listed on both. The rules
    /// are those of the PublicHoliday package, which may lack recent changes.
    /// </summary>
    /// <param name="code">The country's two letters, such as US, GB or DE, in either case.</param>
    /// <param name="firstYear">The first year to list.</param>
    /// <param name="lastYear">The last year to list.</param>
    /// <exception cref="InputException">There is no list for the code, or the years are out of order.</exception>
    public static IReadOnlyList<Holiday> OfCountry(string code, int firstYear = 1950, int lastYear = 2075)
    {
        ArgumentNullException.ThrowIfNull(code);
        Limits.Check("The first year", firstYear, 2, Months.LastYear - 1);
        Limits.Check("The last year", lastYear, firstYear, Months.LastYear - 1);
        return CountryHolidays.Of(code, firstYear, lastYear);
    }

    /// <summary>
    /// Reads a file with a date and a name on each row, in either order, under a header or not. Rows with the same name
    /// are days of one event, as are all the rows of a file with no names.
    /// </summary>
    /// <param name="path">Delimited text, a workbook or any other file that holds a table.</param>
    /// <exception cref="InputException">The file cannot be read, has no dates, or has a bad one.</exception>
    public static IReadOnlyList<Holiday> Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return HolidayFile.Read(path);
    }
}
