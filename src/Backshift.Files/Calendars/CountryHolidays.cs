using System.Globalization;
using PublicHoliday;
using Holiday = Backshift.Data.Holiday;

namespace Backshift.Files;

/// <summary>The national holidays of the PublicHoliday package, which is loaded only if a country is named.</summary>
internal static class CountryHolidays
{
    public static Holiday[] Of(string code, int firstYear, int lastYear)
    {
        try
        {
            IPublicHolidays country = PublicHolidayFactory.GetPublicHolidayForCountry(Find(code));
            IEnumerable<int> years = Enumerable.Range(firstYear, lastYear + 1 - firstYear);
            return [.. years.SelectMany(year => InYear(country, year)).Distinct().OrderBy(holiday => holiday.Date)];
        }
        catch (Exception error) when (error.GetBaseException() is CultureNotFoundException)
        {
            throw new InputException(
                "The lists of holidays name cultures that this program lacks. "
                    + "Beside InvariantGlobalization, set PredefinedCulturesOnly to false.",
                error
            );
        }
    }

    private static PublicHolidayCountryCode Find(string code)
    {
        // The package also has PO for Poland, which is no country's code.
        string[] known = [.. Enum.GetNames<PublicHolidayCountryCode>().Select(name => name.ToUpperInvariant())];
        known = [.. known.Except(["PO"]).Order(StringComparer.Ordinal)];
        if (known.Contains(code, StringComparer.OrdinalIgnoreCase))
        {
            return Enum.Parse<PublicHolidayCountryCode>(code, ignoreCase: true);
        }

        string hint = code.Equals("UK", StringComparison.OrdinalIgnoreCase) ? " Britain is GB." : "";
        throw new InputException(
            $"There is no list of holidays for {Wording.Quote(code)}.{hint} The countries are {Wording.List(known)}. "
                + "For any other, give a file of dates and names."
        );
    }

    private static IEnumerable<Holiday> InYear(IPublicHolidays country, int year)
    {
        try
        {
            return [.. country.PublicHolidaysInformation(year).Where(holiday => holiday.IsPublic).SelectMany(Days)];
        }
        catch (ArgumentOutOfRangeException)
        {
            // The year lies outside a lunar calendar's tables.
            return [];
        }
    }

    private static Holiday[] Days(PublicHoliday.Holiday holiday) =>
        [
            new(DateOnly.FromDateTime(holiday.HolidayDate), holiday.EnglishName),
            new(DateOnly.FromDateTime(holiday.ObservedDate), holiday.EnglishName),
        ];
}
