namespace SimCluster.Reports;

/// <summary>Numbers as people read them, in pages and in the terminal. Files keep every digit.</summary>
internal static class Figures
{
    public const string Missing = "-";

    /// <summary>At least three significant digits, and every digit before the point.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => Missing,
        double.PositiveInfinity => "infinite",
        0 => "0",
        >= 1e15 or < 1e-4 => value.ToString("0.##e+0"),
        >= 100 => value.ToString("#,0"),
        >= 10 => value.ToString("0.0"),
        >= 1 => value.ToString("0.00"),
        _ => value.ToString("G3"),
    };

    public static string Count(double count) => double.IsNaN(count) ? Missing : count.ToString("#,0");

    /// <summary>Such as "1 episode" or "2,048 episodes".</summary>
    public static string Count(long count, string noun) => $"{count:#,0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Never rounds some to none, or nearly all to all.</summary>
    public static string Percent(double share) => share switch
    {
        double.NaN => Missing,
        > 0 and < 0.0005 => "<0.1%",
        >= 0.9995 and < 1 => ">99.9%",
        0 or 1 => $"{share * 100:0}%",
        _ => $"{share * 100:#,0.0}%",
    };

    public static string Range(double low, double high) => double.IsNaN(low) ? Missing : $"{Number(low)} to {Number(high)}";

    public static string Duration(double seconds) => seconds switch
    {
        double.NaN => Missing,
        > 0 and < 1e-4 => $"{Number(seconds * 1e6)} µs",
        < 1 => $"{Number(seconds * 1000)} ms",
        < 120 => $"{Number(seconds)} s",
        < 7200 => $"{Number(seconds / 60)} min",
        _ => $"{Number(seconds / 3600)} h",
    };

    public static string Bytes(double bytes) => bytes < 1 << 30 ? $"{Number(bytes / (1 << 20))} MiB" : $"{Number(bytes / (1 << 30))} GiB";
}
