namespace SimCluster.Reports;

/// <summary>Pieces of sentences about a run.</summary>
internal static class Phrases
{
    public static string Capital(string words) => char.ToUpperInvariant(words[0]) + words[1..];

    /// <summary>Such as "a, b and c". Past four, the rest are counted.</summary>
    public static string Join(IReadOnlyList<string> items, string rest = "others") => items.Count switch
    {
        1 => items[0],
        <= 4 => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
        _ => $"{string.Join(", ", items.Take(3))} and {items.Count - 3} {rest}",
    };

    /// <summary>The episodes that a total covers, to follow "over".</summary>
    public static string Counted(RunPlan plan) => plan.Cells.All(cell => cell.WarmUp == 0) ? "the whole run"
        : plan.Cells.Select(cell => Math.Max(cell.Episodes - cell.WarmUp, 0)).Distinct().ToArray() is [int counted]
            ? $"the {Figures.Count(counted, "episode")} after the warm-up"
            : "the episodes after the warm-up";

    public static string Size(RunPlan plan) =>
        $"{Figures.Count(plan.ProductLocations / plan.Repeats, "product-location")}"
        + (plan.Cells.Count > 1 ? $" in {plan.Cells.Count:#,0} cells, " : ", ")
        + (plan.Repeats > 1 ? $"{plan.Repeats:#,0} seeds, " : "")
        + $"{(plan.Cells.Any(cell => cell.Episodes != plan.Episodes) ? "up to " : "")}{Figures.Count(plan.Episodes, "episode")}"
        + (plan.Cells.All(cell => cell.Periods == plan.Cells[0].Periods) ? $" of {Figures.Count(plan.Cells[0].Periods, "period")}" : "");
}
