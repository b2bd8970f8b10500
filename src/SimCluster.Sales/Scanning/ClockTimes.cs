using System.Globalization;
using NodaTime;

namespace SimCluster.Sales;

/// <summary>Finds the date in a cell that has a time of day too. The date stays as written, unless the user names a time zone.</summary>
internal sealed class ClockTimes(RowReader rows, SalesReadOptions options)
{
    /// <summary>Midnight has two times in UTC, one for summer and one for winter. A third shows that the times are not midnights.</summary>
    private const int MostMidnights = 2;

    private const int FewestMidnights = 2;

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _clocks =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();

    private long _dates;
    private bool _areYearFirst = true;

    private bool IsUtc =>
        _clocks.Set.Any(clock => clock is [.., 'Z'] or [.., 'U', 'T', 'C'] || clock.Contains("+00", StringComparison.Ordinal));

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
            return TimeZones.At(time, zone).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        }

        if (date.Length < text.Length && _clocks.Set.Count <= MostMidnights)
        {
            _clocks.Add(text[(date.Length + 1)..]);
            (_dates, _areYearFirst) = (_dates + 1, _areYearFirst && text is [_, _, _, _, '-' or '/', ..]);
        }

        return date;
    }

    /// <summary>If every time of day is a local midnight written in UTC, a zone in which each falls on its own date.</summary>
    public DateTimeZone? ZoneOfMidnights()
    {
        double[] hours = HoursAhead();
        bool mayBeMidnights = (IsUtc || (hours.Length == MostMidnights && hours.Max() <= 2)) && hours.Length is > 0 and <= MostMidnights
            && hours.All(ahead => ahead <= 14 && ahead % 0.25 == 0) && hours.Max() > 0 && hours.Max() - hours.Min() is 0 or 1;

        // Noon stands for a whole day. A time in the early evening may be midnight in Asia, or when the tills close.
        return !mayBeMidnights || hours is [12] || _dates < FewestMidnights || !_areYearFirst ? null
            : hours.Length == MostMidnights || hours[0] <= 2 || !double.IsInteger(hours[0])
            ? DateTimeZone.ForOffset(Offset.FromSeconds((int)(3600 * hours.Max())))
            : throw new BadInputException(rows.Path, $"Every time of day is {CellText.Quote(_clocks.Set.First())}. If that is the shop's "
                + $"midnight, give {options.Spell("time_zone")} with its zone, such as Asia/Tokyo. "
                + $"If the dates are right as written, give {options.Spell("time_zone", "UTC")}.");
    }

    public void AddNotes(NoteBook notes)
    {
        if (IsUtc && HoursAhead() is { Length: > MostMidnights } hours && !hours.Any(double.IsNaN))
        {
            notes.Add("utc_times", 1, "The times are in UTC, so each day ends at midnight in UTC. To use the shop's days, "
                + $"give {options.Spell("time_zone")} with the shop's zone, such as Europe/Berlin.");
        }
    }

    /// <summary>For each time of day, how far ahead of UTC a place would be if that time in UTC were its midnight.</summary>
    private double[] HoursAhead() => [.. _clocks.Set.Select(clock =>
        Parse($"2000-01-01 {clock}") is { Offset.Ticks: 0 } time ? (24 - time.TimeOfDay.TotalHours) % 24 : double.NaN)];

    private static DateTimeOffset? Parse(string text) =>
        DateTimeOffset.TryParse(text.Replace(" UTC", "Z"), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;
}
