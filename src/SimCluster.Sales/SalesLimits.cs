namespace SimCluster.Sales;

internal static class SalesLimits
{
    public const long FileBytes = 8L << 30;
    public const long UnpackedBytes = 2L << 30;
    public const long Rows = 100_000_000;
    public const int Series = 2_000_000;
    public const int Steps = 20_000_000;
    public const int Periods = 1000;
    public const int NameLength = 1000;
    public const double Quantity = 1e12;

    /// <summary>Every step of every series is judged, whether it has a row or not, and a backtest keeps a value for each.</summary>
    public const long Cells = 1_000_000_000;

    /// <summary>A record is held twice, in 24 bytes each time, while rows are grouped by series.</summary>
    public static long Records { get; } = Math.Min(Rows, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 64);

    /// <summary>Refusing early saves minutes and gigabytes. The margin of a quarter allows for rows of uneven length.</summary>
    public static void RefuseIfHeadingPastRecords(string path, long records, double shareRead)
    {
        if (records >= 1_000_000 && records > 1.25 * Records * shareRead)
        {
            throw Exceeded(path, Records, $"records (about {records / shareRead / 1e6:N0} million, going by its first rows)");
        }
    }

    public static BadInputException Exceeded(string path, long limit, string things) =>
        new(path, $"The file has more than {limit:N0} {things}, which is the limit. Split it by product or location.");
}
