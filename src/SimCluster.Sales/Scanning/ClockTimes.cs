using System.Globalization;

namespace SimCluster.Sales;

/// <summary>Finds the date in a cell that has a time of day too. The date stays as written, unless the user names a time zone.</summary>
internal sealed class ClockTimes(RowReader rows, SalesReadOptions options)
{
    /// <summary>Midnight has two times in UTC, one for summer and one for winter. A third shows that the times are not midnights.</summary>
    private const int MostMidnights = 2;

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _clocks =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();

    public static TimeZoneInfo? Zone(string name) =>
        DateTimeOffset.TryParseExact(name, "zzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTimeOffset time)
            ? TimeZoneInfo.CreateCustomTimeZone(name, time.Offset, name, name)
            : TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone : null;

    /// <summary>Seconds since 1970, or thousandths, millionths or billionths of them. The range leaves out 2024033112, an hour.</summary>
    public static DateTimeOffset? SinceEpoch(ReadOnlySpan<char> text)
    {
        if (text.Length < 9 || !char.IsAsciiDigit(text[4]) || !double.TryParse(text, CultureInfo.InvariantCulture, out double count))
        {
            return null;
        }

        double seconds = count / (count < 1e11 ? 1 : count < 1e14 ? 1e3 : count < 1e17 ? 1e6 : 1e9);
        return seconds is >= 6e8 and < 1.99e9 ? DateTimeOffset.FromUnixTimeSeconds((long)(seconds + 1e-4)) : null;
    }

    public ReadOnlySpan<char> DateIn(ReadOnlySpan<char> text)
    {
        text = SinceEpoch(text) is { } instant ? instant.ToString("u", CultureInfo.InvariantCulture) : text;
        ReadOnlySpan<char> date = DateSpelling.WithoutTimeOfDay(text);
        if (date.Length < text.Length && options.TimeZone is { } zone)
        {
            DateTimeOffset time = (text is [_, _, _, _, '-' or '/', ..] ? Parse(text.ToString()) : null) ?? throw rows.Mistake(
                $"{options.Spell("time_zone")} cannot be applied to {CellText.Quote(text)}. Write times as 2024-03-31T23:00:00Z.");
            return TimeZoneInfo.ConvertTime(time, zone).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        }

        if (date.Length < text.Length && _clocks.Set.Count <= MostMidnights)
        {
            _clocks.Add(text[(date.Length + 1)..]);
        }

        return date;
    }

    public void AddNotes(NoteBook notes)
    {
        // Each is how many hours ahead of UTC a place would be, if this time in UTC were its midnight.
        double[] hoursAhead = [.. _clocks.Set.Select(clock => Parse($"2000-01-01 {clock}") is { Offset.Ticks: 0 } time
            ? (24 - time.TimeOfDay.TotalHours) % 24
            : double.NaN)];
        bool isUtc = _clocks.Set.Any(clock => clock is [.., 'Z'] or [.., 'U', 'T', 'C'] || clock.Contains("+00", StringComparison.Ordinal));
        string cure = $"give {options.Spell("time_zone")} with the shop's zone, such as Europe/Berlin.";
        if ((isUtc || hoursAhead.Length == MostMidnights) && hoursAhead.All(hours => hours <= 14 && hours % 0.25 == 0)
            && hoursAhead.Length <= MostMidnights && hoursAhead.Max() > 0 && hoursAhead.Max() - hoursAhead.Min() <= 1)
        {
            notes.Add("warning_utc_midnights", 1, $"The only times of day are {CellText.QuoteSome([.. _clocks.Set])}. "
                + $"If they are local midnights written in UTC, the dates were read a day early. To correct that, {cure}");
        }
        else if (isUtc && hoursAhead.Length > MostMidnights && !hoursAhead.Any(double.IsNaN))
        {
            notes.Add("utc_times", 1, $"The times are in UTC, so each day ends at midnight in UTC. To use the shop's days, {cure}");
        }
    }

    private static DateTimeOffset? Parse(string text) =>
        DateTimeOffset.TryParse(text.Replace(" UTC", "Z"), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;
}
