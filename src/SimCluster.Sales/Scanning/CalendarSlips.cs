using System.Globalization;

namespace SimCluster.Sales;

/// <summary>Warns when episodes do not keep in step with the week or the year, so that one period blends busy and quiet times.</summary>
internal static class CalendarSlips
{
    /// <summary><paramref name="daysInStep"/> is 0 where steps are not a fixed number of days.</summary>
    public static void Warn(FileTimes times, int daysInStep, int periods, SalesReadOptions options, NoteBook notes)
    {
        DateOnly[] dates = [.. times.Days.Keys.Select(DateOnly.FromDayNumber)];
        if (daysInStep == 1 && dates.Length > periods && periods > 1 && periods % 7 != 0)
        {
            WarnOfWeek(dates, periods, options, notes);
        }

        IEnumerable<DateTime> span = Enumerable.Range(0, times.HasDates ? times.Last - times.First : 0)
            .Select(day => dates[0].AddDays(day).ToDateTime(default));
        bool slips = (daysInStep, periods) switch
        {
            (7, 13 or 26 or 52) => span.Any(day => ISOWeek.GetWeekOfYear(day) == 53),
            (1, 13 or 26 or 52) => times.Years?.HasWeek53 == true,
            (1, 365) => span.Any(day => day is { Month: 2, Day: 29 }),
            (1, 364 or 366) or (7, 53) => times.HasDates,
            _ => false,
        };
        if (slips && times.Last - times.First >= periods * daysInStep)
        {
            notes.Add("warning_year_slips", 1, $"Episodes of {periods} periods slip against the year, because a year can have "
                + "53 weeks or 366 days. A yearly peak is then spread over two periods. To avoid that, put the year in a column named "
                + "episode and its week or day in one named period, and leave out the extra week or day.");
        }
    }

    private static void WarnOfWeek(DateOnly[] dates, int periods, SalesReadOptions options, NoteBook notes)
    {
        IGrouping<DayOfWeek, DateOnly>[] weekdays = [.. dates.GroupBy(date => date.DayOfWeek).OrderByDescending(days => days.Count())];
        IGrouping<DayOfWeek, DateOnly>[] rare = [.. weekdays.Where(days => 2 * days.Count() < weekdays[0].Count())];
        if (periods is 5 or 6 || periods % (weekdays.Length - rare.Length) == 0)
        {
            IEnumerable<string> examples = rare.Select(days => $"{days.Key} is rare, but the file has {days.First():yyyy-MM-dd}. ");
            notes.Add("warning_week_slips", 1, $"Episodes of {periods} periods slip against the week, so each period blends "
                + $"different weekdays. {string.Concat(examples)}Set {options.SpellPeriods()} to 7, "
                + "or keep as many weekdays in the file as an episode has periods.");
        }
    }
}
