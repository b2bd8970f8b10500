namespace SimCluster.Fitting;

/// <summary>What to fit. The costs and largest level here apply to each series that gets none from a file.</summary>
internal sealed record FitSettings(LearnerSettings Learner)
{
    public const string Recommended = "forecast", KaplanMeier = "kaplan-meier";

    /// <summary>Known once the file is read.</summary>
    public int Periods { get; private init; }

    public LearnerCatalog Catalog { get; init; } = LearnerCatalog.BuiltIn;

    public LearnerKind Kind => Catalog[Learner.Algorithm];

    /// <summary>One cost, or one for each period. The same goes for a lost sale.</summary>
    public double[]? Holding { get; init; }

    public double[]? LostSale { get; init; }

    public double? MaxStock { get; init; }

    /// <summary>The most steps in the grid of a series that sells fractions, or too many units for a step of 1.</summary>
    public int GridPoints { get; init; } = StockGrid.DefaultSteps;

    public int HoldoutEpisodes { get; init; }

    /// <summary>The steps to come whose demand is to be written out.</summary>
    public int Horizon { get; init; }

    /// <summary>Null unless the fit is for a real shelf.</summary>
    public OrderSettings? Orders { get; init; }

    /// <summary>Whether an algorithm can learn from records whose stock it did not choose.</summary>
    public static bool CanFit(LearnerKind kind) =>
        kind.Has(LearnerTraits.Offline | LearnerTraits.Settles) && !kind.Has(LearnerTraits.GivenLevels | LearnerTraits.OptimalLevels);

    /// <summary>The same for a file that has been read, once it is checked against the file's periods.</summary>
    public FitSettings For(SalesTable table)
    {
        int periods = table.PeriodsPerEpisode;
        Orders?.Check(table);
        if ((long)Horizon * table.Series.Count > SalesLimits.Records)
        {
            throw new BadInputException("--horizon", $"The forecast would have over {SalesLimits.Records:N0} rows. Give fewer steps.");
        }

        return this with { Periods = periods, Holding = Spread(Holding, "--holding"), LostSale = Spread(LostSale, "--lost-sale") };

        double[]? Spread(double[]? costs, string flag) => costs is [double only] ? [.. Enumerable.Repeat(only, periods)]
            : costs is null || costs.Length == periods ? costs
            : throw new BadInputException(
                flag, $"Give one cost, or one for each of the {periods} periods, with a point for decimals. This has {costs.Length}.");
    }

    /// <summary>A holdout also scores other algorithms. They take the chosen estimator, if there is one and they have it.</summary>
    public LearnerSettings LearnerOf(LearnerKind kind) => Learner with
    {
        Algorithm = kind.Name,
        Estimator = Kind.Has(LearnerTraits.Estimator) && kind.Takes(Learner.Estimator) ? Learner.Estimator : kind.Defaults.Estimator,
    };

    /// <summary>A last, partial episode counts as one.</summary>
    public int EpisodesIn(SalesTable table) => (table.StepCount + Periods - 1) / Periods;

    public InventoryCosts CostsOf(SalesSeries series) =>
        new(PerPeriod(series.HoldingCost, Holding, "--holding", series), PerPeriod(series.LostSaleCost, LostSale, "--lost-sale", series));

    private double[] PerPeriod(double? own, double[]? given, string flag, SalesSeries series) =>
        own is { } cost ? [.. Enumerable.Repeat(cost, Periods)]
        : given ?? throw new BadInputException(
            flag, $"No such cost is given for {series.Name}. Add {flag} with a cost per unit, or give one in a column or a --cost-file.");
}
