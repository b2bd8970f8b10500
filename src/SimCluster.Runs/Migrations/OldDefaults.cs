namespace SimCluster.Runs;

/// <summary>The defaults of the releases whose stored runs do not hold them all. Never change one.</summary>
internal static class OldDefaults
{
    /// <summary>By the end of a key's path. The first that fits counts.</summary>
    private static readonly (string Key, string Value)[] UpToFormat2 =
    [
        ("seed", "1"), ("repeats", "1"), ("warm_up", "0"), ("opening_stock", "0"), ("grid_points", "200"),
        ("products", "1"), ("locations", "1"), ("waste", "0"), ("issue", "fifo"),
        ("promotions.per", "product"), ("per", "product-location"), ("phase", "0"), ("year.episodes", "52"), ("mode", "replay"),
        ("chance_of_max_stock", "0"), ("estimator", "period-wise"), ("delta", "0.05"), ("confidence", "practical"), ("c1", "1"),
        ("c2", "1"), ("gamma", "0.5"), ("window", "26"), ("safety", "1.5"), ("draws", "exact"), ("share", "none"), ("share_every", "1"),
    ];

    /// <summary>Null for a format whose scenarios are read with today's defaults.</summary>
    public static SettledValues? OfFormat(int format) => format > 2 ? null : (_, path) =>
        UpToFormat2.FirstOrDefault(old => $".{path}".EndsWith($".{old.Key}", StringComparison.Ordinal)).Value;
}
