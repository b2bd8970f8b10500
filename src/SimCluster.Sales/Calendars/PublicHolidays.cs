using PublicHoliday;

namespace SimCluster.Sales;

/// <summary>A country's public holidays, as events.</summary>
internal static class PublicHolidays
{
    /// <summary>The library also takes PO for Poland, which is no country's code.</summary>
    public static string[] Countries =>
        [.. Enum.GetNames<PublicHolidayCountryCode>().Select(code => code.ToUpperInvariant()).Except(["PO"]).Order()];

    /// <summary>Shoppers keep a holiday on its own day, even where offices take the Monday after it.</summary>
    public static IEnumerable<CalendarEntry> Of(string country, int firstDay, int lastDay)
    {
        IPublicHolidays calendar = PublicHolidayFactory.GetPublicHolidayForCountry(country);
        (int first, int last) = (DateOnly.FromDayNumber(firstDay).Year, DateOnly.FromDayNumber(lastDay).Year);
        return from year in Enumerable.Range(first, last - first + 1)
               from holiday in calendar.PublicHolidaysInformation(year)
               where holiday.IsPublic
               let day = DateOnly.FromDateTime(holiday.HolidayDate).DayNumber
               select new CalendarEntry(new SeriesKey("", ""), day, day) { Event = holiday.EnglishName };
    }
}
