namespace SimCluster.Core.Learning;

/// <summary>
/// The paper's Algorithm 1: solves an upper bound on the CDF, so its levels stay where the log has coverage. With a few weeks of
/// records the radius alone passes the critical ratio, and every level is 0.
/// </summary>
internal sealed class DpUcbLearner(LearnerSettings settings, LearningTask task) : ILearner, IHoldsModel
{
    private readonly InventoryCosts _costs = task.Costs;
    private readonly CensoredHistory _history = new(task.RowsFor(settings.Estimator), task.MaxStock);
    private int _episodesWithRecords;

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        _history.Add(episode);
        _episodesWithRecords += episode.ContainsAnyExcept(Observation.Missing) ? 1 : 0;
    }

    public bool Replan() => Policy.SetLevels(this.Solve(default, _costs));

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer)
    {
        CdfTable model = buffer.Table(_history.Rows, _history.MaxStock);
        ConfidenceBound.Offline(settings, new LearningTask(_costs, model.MaxStock, _episodesWithRecords)).Upper(_history, model);
        return model;
    }

    public void Save(BinaryWriter writer)
    {
        _history.Save(writer);
        writer.Write(_episodesWithRecords);
    }

    public void Load(BinaryReader reader)
    {
        _history.Load(reader);
        _episodesWithRecords = reader.ReadInt32();
    }
}
