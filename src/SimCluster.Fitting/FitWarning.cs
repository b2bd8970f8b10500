namespace SimCluster.Fitting;

/// <summary>Reasons to doubt a level, with the most serious first. Their names appear in the outputs.</summary>
[Flags]
internal enum FitWarning : byte
{
    None = 0,
    StockTooLow = 1,
    AtMaxStock = 2,
    NoRecords = 4,
    SetByRadius = 8,
    FewRecords = 16,
}

internal static class FitWarnings
{
    public const int FewRecords = 10;

    public static IReadOnlyList<FitWarning> All { get; } = Enum.GetValues<FitWarning>()[1..];

    private static readonly string[] Names =
    [
        .. Enumerable.Range(0, 1 << All.Count)
            .Select(set => string.Join(' ', All.Where(one => ((FitWarning)set).HasFlag(one)).Select(SalesOptions.NameOf))),
    ];

    /// <summary>Such as "stock-too-low few-records".</summary>
    public static string Name(this FitWarning warnings) => Names[(int)warnings];

    public static string Meaning(this FitWarning warning) => warning switch
    {
        FitWarning.StockTooLow => "Stock was never high enough to show how much could sell. Stock more for a while, and fit again.",
        FitWarning.AtMaxStock => "The level stops at max-stock, though sales have been higher. Raise it if the shelf allows.",
        FitWarning.NoRecords => "The period has no record with stock on the shelf, so do not rely on its level.",
        FitWarning.SetByRadius => "There are too few records, so the safety margin decided this level. Use forecast.",
        _ => $"Fewer than {FewRecords} records had more stock than the level, so it is uncertain. "
            + "More records, or more stock for a while, will settle it.",
    };
}
