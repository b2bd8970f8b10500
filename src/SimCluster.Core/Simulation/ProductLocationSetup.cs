using SimCluster.Core.Supply;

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

    /// <summary>Set for an offline study.</summary>
    public LoggingPolicy? Logging { get; init; }

    /// <summary>The largest share of a period's demand distribution that was cut off at the largest stock.</summary>
    public double ShareCut { get; init; }

    /// <summary>Set for a real shelf. Without it, the shelf is the paper's.</summary>
    public SupplyTerms? Supply { get; init; }

    /// <summary>Set if demand differs from one episode to the next. <see cref="Problem"/> is then that of an ordinary episode.</summary>
    public MovingDemand? Movement { get; init; }

    /// <summary>Says whether an episode is promoted. It is null where none is.</summary>
    public Func<int, bool>? IsPromoted { get; init; }

    /// <summary>The first episode that is played.</summary>
    public int Opens { get; init; }

    /// <summary>The run's first episodes, which are played and learned from, but count in no total.</summary>
    public int WarmUp { get; init; }

    /// <summary>The share of periods without a shortage that the lost-sale cost stands for, or NaN if that cost was given.</summary>
    public double ServiceLevel { get; init; } = double.NaN;

    public int Periods => Problem.Costs.Periods;

    public InventoryProblem ProblemOf(int episode) => Movement?.ProblemOf(episode) ?? Problem;

    /// <summary>A learner hears of as many episodes as an order that it places in this one may have to last for.</summary>
    public void Announce(IHearsPromotions learner, int episode)
    {
        Span<bool> isPromoted = stackalloc bool[Supply?.EpisodesInView(Periods) ?? 1];
        for (int ahead = 0; ahead < isPromoted.Length; ahead++)
        {
            isPromoted[ahead] = IsPromoted?.Invoke(episode + ahead) ?? false;
        }

        learner.Announce(episode, isPromoted);
    }

    public Player CreatePlayer(int index, RandomSource random) =>
        new OnlinePlayer(this, CreateLearner(index, random), Learners[index].Kind.Has(LearnerTraits.OptimalLevels));

    public void DrawDemand(RandomSource random, int firstEpisode, Span<double> demand) =>
        Source.Fill(random.For("demand"), firstEpisode, demand);

    public ILearner CreateLearner(int index, RandomSource random)
    {
        (string name, LearnerSettings settings, LearnerKind kind) = Learners[index];
        if (kind.Has(LearnerTraits.OptimalLevels))
        {
            settings = settings with { Levels = Problem.OptimalLevels.ToArray() };
        }

        var task = new LearningTask(Problem.Costs, Grid.Steps, Episodes)
        {
            IsOffline = Logging is not null,
            Supply = Supply,
            Random = random.For("learner").For(name),
        };
        return kind.Make(settings, task);
    }
}
