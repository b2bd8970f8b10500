using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// Online gradient descent on each period's own cost, after Huh and Rusmevichientong. It keeps no model, so it cannot see that stock
/// left from a busy period burdens a quiet one, and its steps are in proportion to the largest stock, however small demand is.
/// </summary>
internal sealed class GradientLearner(LearnerSettings settings, LearningTask task) : ILearner
{
    private readonly InventoryCosts _costs = task.Costs;
    private readonly int _maxStock = task.MaxStock;
    private readonly bool _isOffline = task.IsOffline;
    private readonly double _firstStep = settings.Gamma * task.MaxStock;
    private readonly double[] _targets = [.. Enumerable.Repeat<double>(task.MaxStock, task.RowsFor(settings.Estimator))];
    private readonly int[] _updates = new int[task.RowsFor(settings.Estimator)];

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(ReadOnlySpan<Observation> episode)
    {
        for (int period = 0; period < episode.Length; period++)
        {
            double holding = _costs.Holding[period], lostSale = _costs.LostSale[period];

            // In another's records, a shelf that sold out below this level cannot show whether the level was enough.
            bool isUndecided = _isOffline && episode[period].SoldOut && episode[period].Sales < Policy.Levels[period];
            if (episode[period].IsMissing || isUndecided || holding + lostSale == 0)
            {
                continue;
            }

            int row = RowOf(period);
            double gradient = episode[period].Sales < Policy.Levels[period] ? holding : -lostSale;
            double step = _firstStep * gradient / (Math.Max(holding, lostSale) * Math.Sqrt(++_updates[row]));
            _targets[row] = Math.Clamp(_targets[row] - step, 0, _maxStock);
        }

        if (_isOffline)
        {
            Replan();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Replan()
    {
        Span<int> levels = stackalloc int[_costs.Periods];
        for (int period = 0; period < levels.Length; period++)
        {
            levels[period] = (int)Math.Ceiling(_targets[RowOf(period)]);
        }

        return Policy.SetLevels(levels);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues<double>(_targets);
        writer.WriteCounts(_updates);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadValues<double>(_targets);
        reader.ReadCounts(_updates);
    }

    private int RowOf(int period) => _targets.Length == 1 ? 0 : period;
}
