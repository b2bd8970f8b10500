namespace SimCluster.Core.Learning;

/// <summary>Solves an estimate from a <see cref="SalesTally"/> as if it were true.</summary>
internal abstract class TallyLearner(LearnerSettings settings, LearningTask task) : ILearner
{
    private readonly InventoryCosts _costs = task.Costs;
    private readonly bool _isOffline = task.IsOffline;

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    protected SalesTally Tally { get; } = new(task.RowsFor(settings.Estimator), task.MaxStock);

    public virtual void Observe(ReadOnlySpan<Observation> episode) => Tally.Add(episode);

    public bool Replan()
    {
        CdfTable model = CdfTable.Scratch(Tally.Rows, Tally.MaxStock);
        Estimate(model);
        for (int row = 0; row < model.Rows; row++)
        {
            // Until its first record a period keeps the empty model, and stocks the most.
            if (!_isOffline && Tally.Records(row) == 0)
            {
                model.Row(row).Clear();
            }
        }

        return Policy.SetLevels(SlopeSolver.Solve(model, _costs));
    }

    public virtual void Save(BinaryWriter writer) => Tally.Save(writer);

    public virtual void Load(BinaryReader reader) => Tally.Load(reader);

    protected abstract void Estimate(CdfTable model);
}
