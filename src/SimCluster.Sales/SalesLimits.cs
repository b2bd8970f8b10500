namespace SimCluster.Sales;

internal static class SalesLimits
{
    public const long FileBytes = 512L << 30;
    public const long UnpackedBytes = 2L << 30;
    public const long Rows = 4_000_000_000;
    public const int Series = 5_000_000;
    public const int Steps = 20_000_000;
    public const int Periods = 1000;
    public const int NameLength = 1000;
    public const double Quantity = 1e12;

    /// <summary>Every step of every series is judged, whether it has a row or not.</summary>
    public const long Cells = 10_000_000_000;

    /// <summary>A replay holds its demand in memory, for every step of every series.</summary>
    public static long CellsOfReplay { get; } = Math.Min(1_000_000_000, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16);

    /// <summary>Refusing early saves many minutes. The margin of a quarter allows for rows of uneven length.</summary>
    public static void RefuseIfHeadingPast(long limit, string path, long records, double shareRead)
    {
        if (records >= 1_000_000 && records > 1.25 * limit * shareRead)
        {
            throw Exceeded(path, limit, $"records (about {records / shareRead / 1e6:N0} million, going by its first rows)");
        }
    }

    public static BadInputException Exceeded(string path, long limit, string things) =>
        new(path, $"The file has more than {limit:N0} {things}, which is the limit. Split it by product or location.");
}
