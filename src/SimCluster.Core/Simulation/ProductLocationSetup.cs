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

    public int Periods => Problem.Costs.Periods;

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
            Random = random.For("learner").For(name),
        };
        return kind.Make(settings, task);
    }
}
