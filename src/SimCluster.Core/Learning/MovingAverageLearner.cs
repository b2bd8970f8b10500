namespace SimCluster.Core.Learning;

/// <summary>
/// What most shops run today. It orders up to mean x n + safety x deviation x sqrt(n), where n is the periods that the order must last
/// for, and the mean and deviation are those of a period's sales over the last few episodes. Like those shops, it ignores stock-outs.
/// </summary>
internal sealed class MovingAverageLearner : ILearner
{
    public const int LongestWindow = 1000;

    private readonly Sales[] _window;
    private readonly double[] _periodsToCover;
    private readonly double _safety;
    private readonly int _maxStock, _largestLevel;
    private int _episodes;

    public MovingAverageLearner(LearnerSettings settings, LearningTask task)
    {
        if (settings is not { Window: >= 1 and <= LongestWindow, Safety: >= 0 and <= 100 })
        {
            throw new ArgumentException(FormattableString.Invariant($"Set Window from 1 to {LongestWindow}, and Safety from 0 to 100."));
        }

        (_window, _safety, _maxStock) = (new Sales[settings.Window], settings.Safety, task.MaxStock);
        _periodsToCover = [.. Enumerable.Range(0, task.Periods)
            .Select(period => task.Supply?.PeriodsToCover(period, task.Periods) + task.Supply?.Late.Mean ?? 1)];
        _largestLevel = task.Supply is null ? task.MaxStock : SupplyTerms.LargestLevel;
        Policy = new Policy(task.Periods, 0);
        Replan();
    }

    public Policy Policy { get; }

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        Sales sales = default;
        foreach ((int stock, int sold) in episode)
        {
            // A shop does not count the days before its first delivery.
            if (stock > 0 || (stock == 0 && _episodes + sales.Records > 0))
            {
                sales = new Sales(sales.Records + 1, sales.Sum + sold, sales.SumOfSquares + ((double)sold * sold));
            }
        }

        if (sales.Records > 0)
        {
            _window[_episodes++ % _window.Length] = sales;
        }
    }

    public bool Replan()
    {
        (double records, double sum, double sumOfSquares) = (0, 0, 0);
        foreach (Sales sales in _window)
        {
            (records, sum, sumOfSquares) = (records + sales.Records, sum + sales.Sum, sumOfSquares + sales.SumOfSquares);
        }

        // Unless it is made to start small, it expects the most until its first record.
        double mean = records == 0 ? _maxStock : sum / records;
        double deviation = records < 2 ? 0 : Math.Sqrt(Math.Max(sumOfSquares - (sum * mean), 0) / (records - 1));
        Span<int> levels = stackalloc int[_periodsToCover.Length];
        for (int period = 0; period < levels.Length; period++)
        {
            double periods = _periodsToCover[period];
            double level = (mean * periods) + (_safety * deviation * Math.Sqrt(periods));
            levels[period] = (int)Math.Min(Math.Ceiling(level - 1e-9), _largestLevel);
        }

        return Policy.SetLevels(levels);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_episodes);
        writer.WriteValues<Sales>(_window);
    }

    public void Load(BinaryReader reader)
    {
        _episodes = reader.ReadInt32();
        reader.ReadValues<Sales>(_window);
    }

    /// <summary>One episode's sales. Checkpoints store these fields in this order.</summary>
    private readonly record struct Sales(double Records, double Sum, double SumOfSquares);
}
