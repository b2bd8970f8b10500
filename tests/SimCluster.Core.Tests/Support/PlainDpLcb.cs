namespace SimCluster.Testing;

/// <summary>Algorithm 2 with no short cut: every bound and every slope, after every episode.</summary>
internal sealed class PlainDpLcb(LearnerSettings settings, LearningTask task)
{
    private readonly CensoredHistory _history = new(task.RowsFor(settings.Estimator), task.MaxStock);
    private readonly CdfTable _model = new(task.RowsFor(settings.Estimator), task.MaxStock);

    public int[] LevelsAfter(ReadOnlySpan<Observation> episode)
    {
        _history.Add(episode);
        var fresh = new CdfTable(_model.Rows, _model.MaxStock);
        ConfidenceBound.Online(settings, task).Lower(_history, fresh);
        for (int i = 0; i < fresh.Values.Length; i++)
        {
            _model.Values[i] = Math.Max(_model.Values[i], fresh.Values[i]);
        }

        return PlainSolver.Solve(_model, task.Costs).Levels;
    }
}
