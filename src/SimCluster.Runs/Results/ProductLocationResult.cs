namespace SimCluster.Runs;

/// <summary>How one product-location ended. Levels are in steps of <paramref name="Grid"/>, and costs in the user's units.</summary>
internal sealed record ProductLocationResult(
    ProductLocationKey Key, StockGrid Grid, int[] OptimalLevels, double OptimalCost, LearnerResult[] Learners)
{
    /// <summary>The most by which the grid can understate one episode's gap. It is 0 for whole-number demand.</summary>
    public double GapBound { get; init; }

    /// <inheritdoc cref="ProductLocationSetup.ShareCut"/>
    public double ShareCut { get; init; }

    /// <summary>The logging policy's coverage ratio, which may be infinite. NaN in an online run.</summary>
    public double CoverageRatio { get; init; } = double.NaN;

    /// <summary>On a real shelf no levels are optimal, so <see cref="OptimalLevels"/> are then those of the informed planner.</summary>
    public bool HasRealShelf { get; init; }

    /// <inheritdoc cref="ProductLocationSetup.ServiceLevel"/>
    public double ServiceLevel { get; init; } = double.NaN;

    /// <summary>Where demand moves, the optimum is that of the episode after the last.</summary>
    public static ProductLocationResult Of(ProductLocationKey key, ProductLocation played)
    {
        ProductLocationSetup setup = played.Setup;
        var learners = new LearnerResult[setup.Learners.Count];
        for (int learner = 0; learner < learners.Length; learner++)
        {
            (Score score, FinalLevels levels) = (played.Read(learner).Score, played.LevelsOf(learner));
            learners[learner] = new LearnerResult(score, levels.Next, played.EffectiveSampleSize(learner))
            {
                SettledLevels = levels.Settled,
                IsTrapped = levels.IsTrapped,
                Warehouse = setup.Warehouse is null ? null : played.PlayerOf(learner).Warehouse,
                Trace = setup.IsTraced ? played.PlayerOf(learner).Trace!.Periods : [],
            };
        }

        double optimalCost =
            setup.SupplySetup is { } supply ? supply.Optimum?.Cost ?? double.NaN : setup.ProblemOf(played.EpisodesPlayed).OptimalCost;
        return new ProductLocationResult(key, setup.Grid, setup.BestLevels(played.EpisodesPlayed), optimalCost, learners)
        {
            HasRealShelf = setup.SupplySetup is not null,
            ServiceLevel = setup.ServiceLevel,
            GapBound = setup.SupplySetup is null ? setup.Grid.GapBound(setup.Problem.Costs) : 0,
            ShareCut = setup.ShareCut,
            CoverageRatio = setup.Logging?.CoverageRatio ?? double.NaN,
        };
    }

    public Tally TallyOf(int learner)
    {
        LearnerResult result = Learners[learner];
        Tally sums = Tally.Of(result.Score, Grid.Step) with
        {
            EpisodesAtMaxStock = HasRealShelf ? double.NaN : result.Score.EpisodesAtMaxStock,
            EffectiveSampleSize = result.EffectiveSampleSize,
            Trapped = result.IsTrapped ? 1 : 0,
            ServiceLevelAsked = ServiceLevel,
            Levels = OptimalLevels.Length,
        };
        sums.Add(result.Warehouse ?? default);
        for (int period = 0; period < OptimalLevels.Length; period++)
        {
            sums.LevelsBelow += result.Levels[period] < OptimalLevels[period] ? 1 : 0;
            sums.LevelsAbove += result.Levels[period] > OptimalLevels[period] ? 1 : 0;
        }

        return sums;
    }
}

/// <summary>A learner's final score, the levels it would use next, and its effective sample size (NaN if it has none).</summary>
internal sealed record LearnerResult(Score Score, int[] Levels, double EffectiveSampleSize)
{
    /// <summary>Empty in a result that was stored in format 1.</summary>
    public int[] SettledLevels { get; init; } = [];

    /// <summary>Its latest periods, if the report draws this product-location.</summary>
    public TracedPeriod[] Trace { get; init; } = [];

    /// <summary>Null if it has no warehouse.</summary>
    public WarehouseShare? Warehouse { get; init; }

    /// <inheritdoc cref="FinalLevels.IsTrapped"/>
    public bool IsTrapped { get; init; }
}
