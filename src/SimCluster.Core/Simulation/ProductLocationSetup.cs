namespace SimCluster.Core.Simulation;

internal sealed record NamedLearner(string Name, LearnerSettings Settings, LearnerKind Kind)
{
    public NamedLearner(string name, LearnerSettings settings)
        : this(name, settings, LearnerCatalog.BuiltIn[settings.Algorithm])
    {
    }
}

/// <summary>All that is fixed about a product-location but its random numbers. Alike product-locations share one.</summary>
/// <param name="Problem">Demand and costs, per step of the grid.</param>
/// <param name="Source">Where the demand that is played comes from.</param>
/// <param name="Grid">The levels that can be held.</param>
/// <param name="Learners">All of them meet the same demand.</param>
/// <param name="Episodes">The length of the run.</param>
internal sealed record ProductLocationSetup(
    InventoryProblem Problem, IDemandSource Source, StockGrid Grid, IReadOnlyList<NamedLearner> Learners, int Episodes)
{
    public OpeningStock Opening { get; init; }

    /// <summary>Whether the user gave no max_stock, so that the size of the grid must not pass for a guess of demand.</summary>
    public bool HasNoStatedCeiling { get; init; }

    /// <summary>
    /// The largest stock that a user's own learner is told of. It cannot be moved to a larger grid as it goes, so in a replay with no
    /// max_stock this comes from the first sales alone.
    /// </summary>
    public int StepsForUsers { get => field > 0 ? field : Grid.Steps; init; }

    /// <summary>Set for an offline study.</summary>
    public LoggingPolicy? Logging { get; init; }

    /// <summary>The largest share of a period's demand distribution that was cut off at the largest stock.</summary>
    public double ShareCut { get; init; }

    /// <summary>Set for a real shelf. Without it, the shelf is the paper's.</summary>
    public SupplySetup? SupplySetup { get; init; }

    public SupplyTerms? Supply => SupplySetup?.Rules.Terms;

    /// <summary>Set if a warehouse supplies it. All the locations of its product have the same.</summary>
    public WarehouseSetup? Warehouse { get; init; }

    /// <summary>Set if demand differs from one episode to the next. <see cref="Problem"/> is then that of an ordinary episode.</summary>
    public MovingDemand? Movement { get; init; }

    /// <summary>Null where every period is an ordinary one with no date.</summary>
    public ShopCalendar? Calendar { get; init; }

    /// <inheritdoc cref="LearningTask.CalendarHasYear"/>
    public bool CalendarHasYear { get; init; }

    /// <summary>The length of the year, where the scenario or a history's dates give one.</summary>
    public double? EpisodesPerYear { get; init; }

    /// <summary>The first episode that is played.</summary>
    public int Opens { get; init; }

    /// <summary>The run's first episodes, which are played and learned from, but count in no total.</summary>
    public int WarmUp { get; init; }

    /// <summary>The share of periods without a shortage that the lost-sale cost stands for, or NaN if that cost was given.</summary>
    public double ServiceLevel { get; init; } = double.NaN;

    /// <summary>Whether its players keep their latest periods, for the report.</summary>
    public bool IsTraced { get; init; }

    /// <summary>The setup that this one is a changed copy of. Holding it lets alike product-locations go on sharing it.</summary>
    public ProductLocationSetup? Original { get; init; }

    public int Periods => Problem.Costs.Periods;

    public static RandomSource SuppliersLuck(RandomSource random) => random.For("supplier");

    public InventoryProblem ProblemOf(int episode) => Movement?.ProblemOf(episode) ?? Problem;

    /// <summary>An episode's optimal levels. No levels are optimal on a real shelf, so there these are the informed planner's.</summary>
    public int[] BestLevels(int episode) => SupplySetup is not { } supply ? ProblemOf(episode).OptimalLevels.ToArray()
        : Movement is null ? supply.InformedLevels
        : Informed(supply).LevelsFor(episode).Next;

    public Player CreatePlayer(int index, RandomSource random)
    {
        (NamedLearner named, ILearner learner) = (Learners[index], CreateLearner(index, random));
        int shareEvery = named.Settings.Share == Sharing.None ? 0 : named.Settings.ShareEvery;
        ShelfTrace? trace = IsTraced ? new() : null;
        if (SupplySetup is not { } supply)
        {
            return new PaperPlayer(this, learner, named.Kind.Traits) { ShareEvery = shareEvery, Trace = trace };
        }

        IController controller = learner switch
        {
            IController own => own,
            IHoldsModel model => new PlanningController(supply.Rules, model, Calendar, explores: true),
            _ when !named.Kind.Has(LearnerTraits.OptimalLevels) => new LevelController(learner.Policy, named.Settings.ReorderPoints),
            _ when named.Kind.Has(LearnerTraits.NeedsOptimum) => new RuleController(supply, supply.Optimum!),
            _ => Informed(supply),
        };
        var player = new ShelfPlayer(supply.Rules, learner, controller, supply.Optimum)
        {
            ShareEvery = shareEvery,
            Trace = trace,
            Luck = SuppliersLuck(random),
        };
        player.Shelf.ByAge[0] = Opening.Steps;
        return player;
    }

    public void DrawDemand(RandomSource random, int firstEpisode, Span<double> demand) =>
        Source.Fill(random.For("demand"), firstEpisode, demand);

    public ILearner CreateLearner(int index, RandomSource random)
    {
        (string name, LearnerSettings settings, LearnerKind kind) = Learners[index];
        if (kind.Has(LearnerTraits.OptimalLevels))
        {
            settings = settings with { Levels = Problem.OptimalLevels.ToArray() };
        }

        var task = new LearningTask(Problem.Costs, kind.Has(LearnerTraits.Options) ? StepsForUsers : Grid.Steps, Episodes)
        {
            HasNoStatedCeiling = HasNoStatedCeiling,
            IsOffline = Logging is not null,
            Supply = Supply,
            Calendar = Calendar,
            CalendarHasYear = CalendarHasYear,
            EpisodesPerYear = EpisodesPerYear,
            Random = random.For("learner").For(name),
        };
        return kind.Make(settings, task);
    }

    private IController Informed(SupplySetup supply) => Movement is null && supply.Rules.Closures is null
        ? new InformedController(supply)
        : new PlanningController(supply.Rules, new TrueModel(this), Calendar, explores: false);

    /// <summary>The true demand of an episode, and of those after it that an order on a real shelf may have to last into.</summary>
    private sealed class TrueModel(ProductLocationSetup setup) : IHoldsModel
    {
        public CdfTable Predict(ModelRequest request, ModelBuffer buffer)
        {
            int periods = setup.Periods;
            CdfTable model = buffer.Table(periods * Math.Max(setup.Supply!.EpisodesInView(periods), request.Episodes), setup.Grid.Steps);
            for (int ahead = 0; ahead < model.Rows / periods; ahead++)
            {
                DemandModel demand = setup.Movement?.ModelOf(request.Episode + ahead) ?? setup.Problem.Demand;
                for (int period = 0; period < periods; period++)
                {
                    demand.Cdf.Row(period).CopyTo(model.Row((ahead * periods) + period));
                }
            }

            return model;
        }
    }
}
