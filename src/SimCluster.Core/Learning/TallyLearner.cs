namespace SimCluster.Core.Learning;

/// <summary>Solves an estimate from a <see cref="SalesTally"/> as if it were true.</summary>
internal abstract class TallyLearner(LearnerSettings settings, LearningTask task) : ICountingLearner
{
    private readonly InventoryCosts _costs = task.Costs;
    private readonly bool _isOffline = task.IsOffline, _waitsForDeliveries = task.Supply is not null;

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    public RecordCounts Counts => Tally.Counts;

    protected SalesTally Tally { get; } = new(task.RowsFor(settings.Estimator), task.MaxStock);

    public virtual void Observe(ReadOnlySpan<Observation> episode) => Tally.Add(episode);

    public virtual void Add(ReadOnlySpan<int> counts) => Tally.Add(counts);

    public bool Replan() => Policy.SetLevels(this.Solve(default, _costs));

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer)
    {
        CdfTable model = buffer.Table(Tally.Rows, Tally.MaxStock);
        Estimate(model);
        for (int row = 0; row < model.Rows; row++)
        {
            // Until its first record a period keeps the empty model, and stocks the most. A real shelf is empty until its
            // first delivery, and those records must not pass for a lack of demand.
            if (!_isOffline && Tally.Records(row) == (_waitsForDeliveries ? Tally.SoldOut(row)[0] : 0))
            {
                model.Row(row).Clear();
            }
        }

        return model;
    }

    public virtual void Save(BinaryWriter writer) => Tally.Save(writer);

    public virtual void Load(BinaryReader reader) => Tally.Load(reader);

    protected abstract void Estimate(CdfTable model);
}
