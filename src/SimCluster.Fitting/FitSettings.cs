namespace SimCluster.Fitting;

/// <summary>What to fit. The costs and largest level here apply to each series that gets none from a file.</summary>
internal sealed record FitSettings(LearnerSettings Learner, int Periods)
{
    public const string KaplanMeier = "kaplan-meier";

    public LearnerCatalog Catalog { get; init; } = LearnerCatalog.BuiltIn;

    public LearnerKind Kind => Catalog[Learner.Algorithm];

    public double[]? Holding { get; init; }

    public double[]? LostSale { get; init; }

    public double? MaxStock { get; init; }

    /// <summary>The most steps in the grid of a series that sells fractions, or too many units for a step of 1.</summary>
    public int GridPoints { get; init; } = StockGrid.DefaultSteps;

    public int HoldoutEpisodes { get; init; }

    /// <summary>Null unless the fit is for a real shelf.</summary>
    public OrderSettings? Orders { get; init; }

    /// <summary>Whether an algorithm can learn from records whose stock it did not choose.</summary>
    public static bool CanFit(LearnerKind kind) =>
        kind.Has(LearnerTraits.Offline | LearnerTraits.Settles) && !kind.Has(LearnerTraits.GivenLevels | LearnerTraits.OptimalLevels);

    /// <summary>A last, partial episode counts as one.</summary>
    public int EpisodesIn(SalesTable table) => (table.StepCount + Periods - 1) / Periods;

    public InventoryCosts CostsOf(SalesSeries series) =>
        new(PerPeriod(series.HoldingCost, Holding, "--holding", series), PerPeriod(series.LostSaleCost, LostSale, "--lost-sale", series));

    private double[] PerPeriod(double? own, double[]? given, string flag, SalesSeries series) =>
        own is { } cost ? [.. Enumerable.Repeat(cost, Periods)]
        : given ?? throw new BadInputException(
            flag, $"No such cost is given for {series.Name}. Add {flag} with a cost per unit, or give one in a column or a --cost-file.");
}
