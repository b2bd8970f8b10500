namespace SimCluster.Reports;

/// <summary>What things are called in each kind of run.</summary>
/// <param name="Kind">As summary.json spells it.</param>
/// <param name="RankedField">The column of units.csv that ranks learners.</param>
/// <param name="Ranked">The same in words.</param>
/// <param name="Loss">The exact figure that curves show.</param>
/// <param name="Episode">The title of their x axis.</param>
internal sealed record Terms(string Kind, string RankedField, string Ranked, string Loss, string Episode)
{
    public static Terms Of(RunPlan plan) => plan.Kind switch
    {
        RunKind.Offline => new("offline", "final_gap", "gap", "gap", "Episodes in the log (N)"),
        RunKind.Replay => new("replay", "realised_cost", "realised cost", "in-sample regret", "Episode"),
        _ when IsInSample(plan) => new("online", "regret", "in-sample regret", "in-sample regret", "Episode"),
        _ => new("online", "regret", "regret", "regret", "Episode"),
    };

    /// <summary>Whether recorded history stands in for the true demand, be it replayed or resampled.</summary>
    public static bool IsInSample(RunPlan plan) => plan.Source.HasInputs;

    public static string Capital(string words) => char.ToUpperInvariant(words[0]) + words[1..];

    /// <summary>Such as "a, b and c". Past four, the rest are counted.</summary>
    public static string Join(IReadOnlyList<string> items) => items.Count switch
    {
        1 => items[0],
        <= 4 => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
        _ => $"{string.Join(", ", items.Take(3))} and {items.Count - 3} others",
    };

    public static string Size(RunPlan plan) =>
        $"{Figures.Count(plan.ProductLocations, "product-location")}{(plan.Cells.Count > 1 ? $" in {plan.Cells.Count:#,0} cells" : "")}, "
        + $"{(plan.Cells.Any(cell => cell.Episodes != plan.Episodes) ? "up to " : "")}{Figures.Count(plan.Episodes, "episode")}"
        + (plan.Cells.All(cell => cell.Periods == plan.Cells[0].Periods) ? $" of {Figures.Count(plan.Cells[0].Periods, "period")}" : "");
}
