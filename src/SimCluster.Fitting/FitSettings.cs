namespace SimCluster.Fitting;

/// <summary>What to fit. Costs and the cap here are for the series to which the files give none.</summary>
internal sealed record FitSettings(LearnerSettings Learner, int Periods)
{
    public const string KaplanMeier = "kaplan-meier", DpUcb = "dp-ucb", Greedy = "greedy", SalesAsDemand = "sales-as-demand";

    public static IReadOnlyList<string> Algorithms { get; } =
    [
        .. Learners.Kinds
            .Where(kind => kind.Has(LearnerTraits.Offline) && !kind.Has(LearnerTraits.GivenLevels | LearnerTraits.OptimalLevels))
            .Select(kind => kind.Name),
    ];

    public double[]? Holding { get; init; }

    public double[]? LostSale { get; init; }

    public double? MaxStock { get; init; }

    /// <summary>The most steps in the grid of a series that sells fractions, or too many units for a step of 1.</summary>
    public int GridPoints { get; init; } = StockGrid.DefaultSteps;

    public int HoldoutEpisodes { get; init; }

    /// <summary>Whether an algorithm needs the stock of every record, and not just whether it ran out.</summary>
    public static bool NeedsStock(string algorithm) => algorithm is not (KaplanMeier or SalesAsDemand);

    /// <summary>A last, partial episode counts as one.</summary>
    public int EpisodesIn(SalesTable table) => (table.StepCount + Periods - 1) / Periods;

    public InventoryCosts CostsOf(SalesSeries series) =>
        new(PerPeriod(series.HoldingCost, Holding, "--holding", series), PerPeriod(series.LostSaleCost, LostSale, "--lost-sale", series));

    private double[] PerPeriod(double? own, double[]? given, string flag, SalesSeries series) =>
        own is { } cost ? [.. Enumerable.Repeat(cost, Periods)]
        : given ?? throw new BadInputException(
            flag, $"No such cost is given for {series.Name}. Add {flag} with a cost per unit, or give one in a column or a --cost-file.");
}
