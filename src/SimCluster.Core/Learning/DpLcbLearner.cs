using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// The paper's Algorithm 2: solves the highest lower bound on the CDF seen so far, so its levels fall toward the optimum from above.
/// It holds the largest stock until a bound passes the critical ratio, which by default takes 70 to 100 records per estimate.
/// </summary>
internal sealed class DpLcbLearner : ICountingLearner, IKeepsCensoredHistory
{
    private readonly InventoryCosts _costs;
    private readonly ConfidenceBound _bound;
    private readonly CdfTable _model;
    private readonly ModelCeiling? _ceiling;

    // True at first, because even the empty model lowers a level where lost sales cost nothing.
    private bool _levelsMayFall = true;
    private bool _leftoversMatter;

    public DpLcbLearner(LearnerSettings settings, LearningTask task)
    {
        int rows = task.RowsFor(settings.Estimator);
        _costs = task.Costs;
        _bound = ConfidenceBound.Online(settings, task);
        _model = new CdfTable(rows, task.MaxStock);
        _ceiling = _bound.NeedsCeiling || settings.Share != Sharing.None ? new ModelCeiling(rows, task.MaxStock) : null;
        Policy = new Policy(task.Periods, task.MaxStock);
        History = new CensoredHistory(rows, task.MaxStock);
    }

    public Policy Policy { get; }

    public CensoredHistory History { get; }

    public RecordCounts Counts => History.Counts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(ReadOnlySpan<Observation> episode) => Raise(History.Add(episode));

    public void Add(ReadOnlySpan<int> counts) => Raise(History.Add(counts));

    public bool Replan()
    {
        bool mustSolve = _levelsMayFall && !(_leftoversMatter && _ceiling is not null && _ceiling.Keeps(_model, _costs, Policy.Levels));
        bool changed = mustSolve && Policy.SetLevels(SlopeSolver.Solve(_model, _costs, out _leftoversMatter));
        _levelsMayFall = false;
        return changed;
    }

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer)
    {
        if (!request.Explores)
        {
            return FilteredEstimate.Online(History, buffer);
        }

        CdfTable model = buffer.Table(_model.Rows, _model.MaxStock);
        _model.Values.CopyTo(model.Values, 0);
        return model;
    }

    public void Save(BinaryWriter writer)
    {
        History.Save(writer);
        _model.SaveSteps(writer);
    }

    public void Load(BinaryReader reader)
    {
        History.Load(reader);
        _model.LoadSteps(reader);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(Span<Stretch> shown)
    {
        // If leftovers can exceed a later level, any rise in a bound may move a level. Otherwise it must pass a critical ratio.
        (double, double) deciding = _leftoversMatter ? (0, 1) : _costs.CriticalRatios;
        _levelsMayFall |= _bound.Raise(History, shown, _model, deciding);
    }
}
