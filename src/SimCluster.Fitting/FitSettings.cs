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

    /// <summary>The wanted share of periods without a shortage, which stands in place of <see cref="LostSale"/>.</summary>
    public double? ServiceLevel { get; init; }

    /// <summary>The yearly cost of stock, as a share of its unit cost.</summary>
    public double HoldingRate { get; init; } = ListedCosts.UsualRate;

    public double? MaxStock { get; init; }

    /// <summary>The most steps in the grid of a series that sells fractions, or too many units for a step of 1.</summary>
    public int GridPoints { get; init; } = StockGrid.DefaultSteps;

    public int HoldoutEpisodes { get; init; }

    /// <summary>The steps to come whose demand is to be written out.</summary>
    public int Horizon { get; init; }

    /// <summary>Null unless the fit is for a real shelf.</summary>
    public OrderSettings? Orders { get; init; }

    /// <summary>The name of what places the orders.</summary>
    public string Orderer => Orders?.OwnLearner?.Learner.Name ?? Learner.Algorithm;

    /// <summary>Whether an algorithm can learn from records whose stock it did not choose.</summary>
    public static bool CanFit(LearnerKind kind) =>
        kind.Has(LearnerTraits.Offline | LearnerTraits.Settles) && !kind.Has(LearnerTraits.GivenLevels | LearnerTraits.OptimalLevels);

    /// <summary>The same for a file that has been read, once it is checked against the file's periods.</summary>
    public FitSettings For(SalesTable table)
    {
        int periods = table.PeriodsPerEpisode;
        if ((long)Horizon * table.Series.Count > SalesLimits.Rows)
        {
            throw new BadInputException("--horizon", $"The forecast would have over {SalesLimits.Rows:N0} rows. Give fewer steps.");
        }

        return this with
        {
            Periods = periods,
            Holding = Spread(Holding, "--holding"),
            LostSale = Spread(LostSale, "--lost-sale"),
            Orders = Orders?.For(table),
        };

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

    /// <summary>
    /// Gives each series the costs that follow from the product master, and marks those whose costs or terms will not do. Tonight's orders
    /// go out without them, unless none would be left.
    /// </summary>
    public SalesTable Checked(SalesTable table)
    {
        table = new ListedCosts(Holding is not null, LostSale is not null || ServiceLevel is not null, HoldingRate).AddTo(table);
        SalesSeries[] all =
            [.. table.Series.Select(series => series with { Fault = series.Fault ?? MissingCost(series) ?? Orders?.FaultOf(series) })];
        Mistake[] faults = [.. all.Select(series => series.Fault ?? Orders?.Position?.For(series)?.Fault).OfType<Mistake>()];
        return faults.Length == 0 || (faults.Length < all.Length && Orders?.Position is not null)
            ? table with { Series = all }
            : throw new BadInputException([faults[0]]);
    }

    /// <summary>A series with a fault still teaches its product's other shops, and any costs will do for that.</summary>
    public InventoryCosts CostsOf(SalesSeries series)
    {
        if (series.Fault is not null)
        {
            return InventoryCosts.Constant(Periods, 1, 1);
        }

        // A unit left over also comes a period nearer to being thrown away.
        double[] holding = PerPeriod(series.HoldingCost) ?? Holding!;
        double ageing = Orders?.TermsOf(series) is { ShelfLife: { } life, WasteCost: { } waste } ? waste / life : 0;
        double odds = ServiceLevel / (1 - ServiceLevel) ?? 0;
        return new InventoryCosts(holding, PerPeriod(series.LostSaleCost) ?? LostSale ?? [.. holding.Select(one => odds * (one + ageing))]);

        double[]? PerPeriod(double? own) => own is { } cost ? [.. Enumerable.Repeat(cost, Periods)] : null;
    }

    private Mistake? MissingCost(SalesSeries series) =>
        series.HoldingCost is null && Holding is null ? new Mistake(
            "--holding", null, $"No such cost is given for {series.Name}. Add --holding with a cost per unit, or give "
            + $"{(series.Listing.UnitCost is null ? "holding or unit_cost" : "holding")} in a --cost-file.")
        : series.LostSaleCost is null && LostSale is null && ServiceLevel is null ? new Mistake(
            "--lost-sale", null, $"No such cost is given for {series.Name}. Add --lost-sale with a cost per unit, or give "
            + "lost_sale, or a price above the unit_cost, in a --cost-file.")
        : null;
}
