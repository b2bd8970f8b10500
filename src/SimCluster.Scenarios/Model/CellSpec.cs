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

    /// <summary>The first episodes, which count in no total.</summary>
    public required int WarmUp { get; init; }

    public IEnumerable<HistorySpec> Histories => Groups.Select(group => group.Demand).OfType<HistorySpec>();

    /// <summary>The absolute paths of the files that the cell names.</summary>
    public IEnumerable<string> Files =>
        Histories.SelectMany(history => history.Files).Concat(Learners.Select(learner => learner.LevelsFile?.Path).OfType<string>());

    /// <summary>Their indices.</summary>
    public IEnumerable<int> LearnersWithLevelsFiles =>
        Enumerable.Range(0, Learners.Count).Where(index => Learners[index].LevelsFile is not null);

    /// <summary>Whether a shard needs something from the user's files.</summary>
    public bool HasInputs => Histories.Any() || LearnersWithLevelsFiles.Any();

    public IReadOnlyList<string> LearnerNames => [.. Learners.Select(learner => learner.Name)];

    /// <summary>The kind of run. What a real shelf changes in that is known only when the run is laid out.</summary>
    public Scoring Scoring =>
        Logging is not null ? Scoring.Offline : Histories.Any(history => !history.Resamples) ? Scoring.Replay : Scoring.Online;

    public RandomSource RandomOf(ProductLocationKey key, int repeat) => new RandomSource(Seed + repeat).For(key.Product).For(key.Location);

    /// <summary>
    /// Combines one product-location's demand with its group's and the cell's other settings, measured in steps of its grid. The terms
    /// that a file gives it win over the group's.
    /// </summary>
    public ProductLocationSetup SetUp(
        GroupSpec group, double[] drawn, DemandSetup demand, StockGrid grid, NamedLearner[] learners, SeriesTerms own = default)
    {
        var problem = new InventoryProblem(demand.Model, group.CostsOf(drawn, Periods, own).PerStep(grid.Step));
        bool isRealShelf = group.Supply.IsAskedFor || own.Supply is not null;
        WarehouseSetup? warehouse = group.Warehouse?.For(drawn, Periods);
        ShelfRules? rules = isRealShelf ? group.Supply.On(problem.Costs, grid, drawn, own.Supply) : null;
        rules = warehouse is null ? rules : rules!.Behind(warehouse, grid.Step);
        MovingDemand? moving =
            group.Movement is { } movement ? new MovingDemand((problem, demand.Source), movement.FactorsOf(drawn), Scaled) : null;
        return new ProductLocationSetup(problem, moving ?? demand.Source, grid, learners, Episodes)
        {
            Opening = new OpeningStock(Math.Min(grid.InSteps(OpeningStock ?? 0), LargestLevel(grid, isRealShelf)), OpeningStock is null),
            HasNoStatedCeiling = group.MaxStock is null,
            Logging = Logging?.On(problem, grid),
            ShareCut = demand.ShareCut,
            SupplySetup = rules is null ? null : new SupplySetup(problem.Demand, rules) { IsSolved = group.IsSolved },
            Warehouse = warehouse,
            Movement = moving,
            EpisodesPerYear = group.Movement?.EpisodesPerYear,
            Calendar = group.Movement?.Promotions?.CalendarFor(drawn),
            Opens = (int)(group.Opens?.At(drawn, 0) ?? 1) - 1,
            WarmUp = WarmUp,
            ServiceLevel = own.LostSale is null ? group.ServiceLevel?.InEachPeriod(drawn, Periods).Average() ?? double.NaN : double.NaN,
        };

        (DemandModel, IDemandSource) Scaled(double[] factors)
        {
            DemandSetup scaled = ((ModelledDemand)group.Demand).Build(drawn, Periods, grid, period => factors[period]);
            return (scaled.Model, scaled.Source);
        }
    }

    /// <summary>The most stock that the scenario names.</summary>
    public double HighestLevel => Learners.SelectMany(learner => learner.Levels ?? []).Concat(Logging?.Levels ?? [])
        .Concat([OpeningStock ?? 0, Logging?.UpTo ?? 0]).Max();

    /// <summary>What a grid that the user did not size must hold beside demand. A guess is a mean, so it needs room above it.</summary>
    public double RoomAskedFor(bool isRealShelf) =>
        Math.Max(isRealShelf ? 0 : HighestLevel, Learners.Max(learner => (4 * learner.Settings.Guess) + 2) ?? 0);

    /// <summary>The largest grid that the solver and every learner can take.</summary>
    public int MostSteps => (int)Math.Min(
        Limits.MaxStock, Math.Sqrt(Learners.Select(learner => learner.Kind.LargestProblem).Append(Limits.SolveWork).Min() / Periods));

    public NamedLearner[] LearnersOn(StockGrid grid, bool isRealShelf) =>
        [.. Learners.Select(learner => learner.On(grid, LargestLevel(grid, isRealShelf)))];

    /// <summary>On a real shelf, max_stock is only the highest demand.</summary>
    public static int LargestLevel(StockGrid grid, bool isRealShelf) => isRealShelf ? SupplyTerms.LargestLevel : grid.Steps;
}

internal sealed record LearnerSpec(string Name, LearnerKind Kind, LearnerSettings Settings, double[]? Levels)
{
    public double[]? ReorderPoints { get; init; }

    /// <summary>The file that gives each product-location its own levels, and whose levels to take from it.</summary>
    public (string Path, string? Learner)? LevelsFile { get; init; }

    /// <summary>Whether that file has reorder points too. This is known once it has been read.</summary>
    public bool FileHasReorderPoints { get; init; }

    /// <summary>With its levels in steps of a grid, and none above <paramref name="largest"/>.</summary>
    public NamedLearner On(StockGrid grid, int largest) => new(
        Name,
        Settings with
        {
            Levels = Levels?.Select(level => (int)Math.Min(Math.Ceiling(grid.InSteps(level)), largest)).ToArray(),
            Guess = Settings.Guess is { } guess ? Math.Clamp(guess / grid.Step, 1e-6, grid.Steps) : null,
            ReorderPoints = ReorderPoints?.Select(point => (int)Math.Min(grid.InSteps(point), largest)).ToArray(),
        },
        Kind);
}

/// <summary>
/// The policy that makes an offline study's log. It stocks at random up to a level, or to given levels, or to the optimal ones.
/// </summary>
internal sealed record LoggingSpec(bool IsUniform, double? UpTo, double[]? Levels, double ChanceOfMaxStock)
{
    public LoggingPolicy On(InventoryProblem problem, StockGrid grid) => IsUniform
        ? LoggingPolicy.Uniform(problem, UpTo is { } upTo ? grid.LevelOf(upTo) : grid.Steps)
        : LoggingPolicy.Around(problem, Levels?.Select(grid.LevelOf).ToArray() ?? problem.OptimalLevels.ToArray(), ChanceOfMaxStock);
}
