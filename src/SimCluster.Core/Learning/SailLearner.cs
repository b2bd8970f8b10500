namespace SimCluster.Core.Learning;

/// <summary>
/// Qin, Simchi-Levi and Zhu's SAIL, and its online form SAIL-CE. We rebuilt them from the paper's outline, and docs/paper.md lists our
/// choices. Each stock is judged on its own records, so one with a few lucky records can win. Online it never explores.
/// </summary>
internal sealed class SailLearner(LearnerSettings settings, LearningTask task) : ILearner
{
    /// <summary>The pools take 4 bytes for each of periods x max_stock², so this is 10 MB for a product-location.</summary>
    public const double LargestProblem = 2.5e6;

    [ThreadStatic]
    private static int[]? t_table;

    private readonly InventoryCosts _costs = task.Costs;
    private readonly int _maxStock = task.MaxStock;
    private readonly bool _isOffline = task.IsOffline;
    private readonly int[] _records = new int[task.Periods];
    private readonly SailPools _firstHalf = new(task.RowsFor(settings.Estimator), task.MaxStock);
    private readonly SailPools _secondHalf = new(task.RowsFor(settings.Estimator), task.MaxStock);

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        for (int period = 0; period < episode.Length; period++)
        {
            if (!episode[period].IsMissing)
            {
                (_records[period]++ % 2 == 0 ? _firstHalf : _secondHalf).Add(period, episode[period]);
            }
        }
    }

    public bool Replan()
    {
        int stocks = _maxStock + 1;
        Span<int> table = Buffers.AtLeast(ref t_table, _costs.Periods * stocks).AsSpan(0, _costs.Periods * stocks);
        var iteration = new SailValueIteration(_firstHalf, _secondHalf, _costs, _maxStock);
        for (int period = _costs.Periods - 1; period >= 0; period--)
        {
            Span<int> orderUpTo = table.Slice(period * stocks, stocks);
            iteration.StepBack(period, orderUpTo);
            if (!_isOffline && _firstHalf.Sizes(period)[0] == 0)
            {
                // Like every online learner, it stocks the most until its first record.
                orderUpTo.Fill(_maxStock);
            }
        }

        return Policy.SetTable(table);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteCounts(_records);
        _firstHalf.Save(writer);
        _secondHalf.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadCounts(_records);
        _firstHalf.Load(reader);
        _secondHalf.Load(reader);
    }
}
