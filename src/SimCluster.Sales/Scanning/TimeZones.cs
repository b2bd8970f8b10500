using System.Globalization;
using NodaTime;
using NodaTime.TimeZones;

namespace SimCluster.Sales;

/// <summary>Time zones from NodaTime's own tables, since Windows and small containers lack the usual names.</summary>
internal static class TimeZones
{
    /// <summary>By a name such as Europe/Berlin, by Windows' name for it, or by an offset such as +01:00.</summary>
    public static DateTimeZone? Find(string name) =>
        DateTimeOffset.TryParseExact(name, "zzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTimeOffset time)
            ? DateTimeZone.ForOffset(Offset.FromTimeSpan(time.Offset))
            : DateTimeZoneProviders.Tzdb.GetZoneOrNull(TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name, name));

    public static DateTimeOffset At(DateTimeOffset time, DateTimeZone zone) =>
        Instant.FromDateTimeOffset(time).InZone(zone).ToDateTimeOffset();
}
