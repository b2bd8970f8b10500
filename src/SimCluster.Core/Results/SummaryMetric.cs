namespace SimCluster.Core;

/// <summary>The figures that a run can have. The lower the better, for the first three.</summary>
[Flags]
internal enum Figure
{
    None = 0,
    Regret = 1,
    Gap = 2,
    RealisedCost = 4,

    /// <summary>What happened on the learner's own shelf: the fill rate, stock-outs and time at max_stock.</summary>
    Shelf = 8,

    /// <summary>How well a log of someone else's stock covers the levels that the optimal policy holds.</summary>
    Coverage = 16,

    /// <summary>Optimal levels, which the learners' can be set against. On a real shelf no levels are optimal.</summary>
    OptimalLevels = 32,

    /// <summary>What warehouses held, paid and shipped.</summary>
    Warehouse = 64,
}

[Flags]
internal enum MetricTraits
{
    None = 0,

    /// <summary>It lies between 0 and 1, so a limit such as 95 is a mistake.</summary>
    Share = 1,

    /// <summary>The clock can work it out after any tick. The others need the results of every product-location.</summary>
    Live = 2,

    /// <summary>It is live and never falls, so once it is over a limit it stays there.</summary>
    Rising = 4 | Live,

    /// <summary>It is measured only in a paced run.</summary>
    NeedsPace = 8,

    /// <summary>It is live, and each stage has its own.</summary>
    ByStage = 16 | Live,

    /// <summary>It is added over the fleet, so a run of several seeds divides it by their number.</summary>
    Total = 32,
}

/// <summary>A numeric field of summary.json. It is null in a run that lacks the figure which it needs.</summary>
/// <param name="Name">Its name in summary.json, cells.csv, groups.csv and thresholds.</param>
/// <param name="Traits">How a threshold on it is checked and judged.</param>
/// <param name="Needs">The figures without which a run has none.</param>
/// <param name="Of">Works it out for one product-location or for many. Null if sums are not enough, as for a median.</param>
internal sealed record SummaryMetric(
    string Name, MetricTraits Traits = MetricTraits.None, Figure Needs = Figure.None, Func<Tally, double>? Of = null)
{
    /// <summary>Its name in units.csv, if one product-location has it.</summary>
    public string? Column { get; init; }

    /// <summary>Its name for Prometheus, after "simcluster_", and one sentence of help.</summary>
    public (string Name, string Help)? Gauge { get; init; }

    /// <summary>What `compare` calls the mean of its column, if it compares that.</summary>
    public string? ComparedAs { get; init; }

    public bool MoreIsBetter { get; init; }

    public bool Is(MetricTraits trait) => Traits.HasFlag(trait);
}
