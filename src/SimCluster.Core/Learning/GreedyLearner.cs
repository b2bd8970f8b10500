namespace SimCluster.Core.Learning;

/// <summary>
/// The paper's vanilla DP: solves the filtered estimate as if it were true. Online it never looks above its own level again, so a
/// few quiet episodes can trap it for good.
/// </summary>
internal sealed class GreedyLearner(LearnerSettings settings, LearningTask task) : ILearner, IKeepsCensoredHistory
{
    private readonly InventoryCosts _costs = task.Costs;
    private readonly bool _isOffline = task.IsOffline;

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    public CensoredHistory History { get; } = new(task.RowsFor(settings.Estimator), task.MaxStock);

    public void Observe(ReadOnlySpan<Observation> episode) => History.Add(episode);

    public bool Replan()
    {
        CdfTable model = CdfTable.Scratch(History.Rows, History.MaxStock);
        FilteredEstimate.Unbiased(History, model);
        for (int row = 0; row < model.Rows; row++)
        {
            // Blank records teach nothing: until its first record a period keeps the empty model, and stocks the most.
            if (!_isOffline && History.Revealing(row, 0) == 0)
            {
                model.Row(row).Clear();
            }
        }

        return Policy.SetLevels(SlopeSolver.Solve(model, _costs));
    }

    public void Save(BinaryWriter writer) => History.Save(writer);

    public void Load(BinaryReader reader) => History.Load(reader);
}
