namespace SimCluster.Fitting;

/// <summary>Reasons to doubt a level, the gravest first. Their names appear in the outputs.</summary>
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
        FitWarning.StockTooLow => "Stock was never high enough to identify the level, which may be too low. Stock more for a while.",
        FitWarning.AtMaxStock => "The cap decided the level: sales have been higher. Raise max-stock if the shelf allows.",
        FitWarning.NoRecords => "The period has no record with stock on the shelf, so its level is no finding.",
        FitWarning.SetByRadius => "dp-ucb's confidence radius, not the data, decided the level. Use kaplan-meier, or more episodes.",
        _ => $"Fewer than {FewRecords} records inform the level. --estimator adaptive or aggregated borrows from the other periods.",
    };
}
