namespace SimCluster.Core.Learning;

/// <summary>
/// The paper's vanilla DP: solves the filtered estimate as if it were true. Online it never looks above its own level again, so a
/// few quiet episodes can trap it for good.
/// </summary>
internal sealed class GreedyLearner(LearnerSettings settings, LearningTask task) : ICountingLearner, IKeepsCensoredHistory
{
    private readonly InventoryCosts _costs = task.Costs;
    private readonly bool _isOffline = task.IsOffline;

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    public CensoredHistory History { get; } = new(task.RowsFor(settings.Estimator), task.MaxStock);

    public RecordCounts Counts => History.Counts;

    public void Observe(ReadOnlySpan<Observation> episode) => History.Add(episode);

    public void Add(ReadOnlySpan<int> counts) => History.Add(counts);

    public bool Replan() => Policy.SetLevels(this.Solve(default, _costs));

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer) =>
        _isOffline ? FilteredEstimate.Offline(History, buffer) : FilteredEstimate.Online(History, buffer);

    public void Save(BinaryWriter writer) => History.Save(writer);

    public void Load(BinaryReader reader) => History.Load(reader);
}
