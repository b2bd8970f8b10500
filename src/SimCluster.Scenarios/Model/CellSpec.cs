namespace SimCluster.Scenarios;

/// <summary>The checked settings of one cell of a scenario. Quantities are in the user's units.</summary>
internal sealed record CellSpec
{
    public required long Seed { get; init; }

    /// <summary>The fleet is played this many times, with the seeds from <see cref="Seed"/> on.</summary>
    public required int Repeats { get; init; }

    /// <summary>This is 0 until the sales file has been read, if the scenario lets that file decide.</summary>
    public required int Episodes { get; init; }

    public required int Periods { get; init; }

    public required int GridPoints { get; init; }

    public required IReadOnlyList<GroupSpec> Groups { get; init; }

    public required IReadOnlyList<LearnerSpec> Learners { get; init; }

    /// <summary>Null where stock carries over from the last episode.</summary>
    public required double? OpeningStock { get; init; }

    public required LoggingSpec? Logging { get; init; }

    /// <summary>A history is never mixed with other demand.</summary>
    public HistorySpec? History => Groups is [{ Demand: HistorySpec history }] ? history : null;

    public IReadOnlyList<string> LearnerNames => [.. Learners.Select(learner => learner.Name)];

    public Scoring Scoring => Logging is not null ? Scoring.Offline : History is { Resamples: false } ? Scoring.Replay : Scoring.Online;

    public RandomSource RandomOf(ProductLocationKey key, int repeat) => new RandomSource(Seed + repeat).For(key.Product).For(key.Location);

    /// <summary>Combines one product-location's demand and costs with the cell's other settings, measured in steps of its grid.</summary>
    public ProductLocationSetup SetUp(DemandSetup demand, InventoryCosts costs, StockGrid grid, IReadOnlyList<NamedLearner> learners)
    {
        var problem = new InventoryProblem(demand.Model, costs.PerStep(grid.Step));
        return new ProductLocationSetup(problem, demand.Source, grid, learners, Episodes)
        {
            Opening = new OpeningStock(Math.Min(grid.InSteps(OpeningStock ?? 0), grid.Steps), CarriesOver: OpeningStock is null),
            Logging = Logging?.On(problem, grid),
            ShareCut = demand.ShareCut,
        };
    }

    public NamedLearner[] LearnersOn(StockGrid grid) =>
    [
        .. Learners.Select(learner => new NamedLearner(
            learner.Name, learner.Settings with { Levels = learner.Levels?.Select(grid.LevelOf).ToArray() }, learner.Kind)),
    ];
}

/// <summary>
/// Product-locations with one kind of demand. A history's file gives its product-locations, and may give costs and caps.
/// </summary>
internal sealed record GroupSpec(string Name, int Products, int Locations, DemandSpec Demand)
{
    public required Parameter? Holding { get; init; }

    public required Parameter? LostSale { get; init; }

    public required double? MaxStock { get; init; }

    /// <summary>Null for a history, where each series has its own.</summary>
    public required StockGrid? Grid { get; init; }

    /// <summary>Every random draw that its parameters make. Product-locations that draw the same values are alike.</summary>
    public required IReadOnlyList<Draw> Draws { get; init; }

    public double[] DrawnFor(long seed, ProductLocationKey key) => Draws.Count == 0 ? [] : [.. Draws.Select(draw => draw.For(seed, key))];
}

internal sealed record LearnerSpec(string Name, LearnerKind Kind, LearnerSettings Settings, double[]? Levels);

/// <summary>
/// The policy that makes an offline study's log. It stocks at random up to a level, or to given levels, or to the optimal ones.
/// </summary>
internal sealed record LoggingSpec(double? UpTo, double[]? Levels, double ChanceOfMaxStock)
{
    public LoggingPolicy On(InventoryProblem problem, StockGrid grid) => UpTo is { } upTo
        ? LoggingPolicy.Uniform(problem, grid.LevelOf(upTo))
        : LoggingPolicy.Around(problem, Levels?.Select(grid.LevelOf).ToArray() ?? problem.OptimalLevels.ToArray(), ChanceOfMaxStock);
}
