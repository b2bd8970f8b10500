namespace SimCluster.Fitting;

/// <summary>What every rule in a backtest meets in one series.</summary>
/// <param name="Series">The records to learn from.</param>
/// <param name="Grid">What it counts in.</param>
/// <param name="Rules">Its shelf.</param>
/// <param name="Demand">
/// At the file's last steps, in the user's units, and NaN with no record. It is empty if the series is left out.
/// </param>
internal sealed record TestedSeries(SalesSeries Series, StockGrid Grid, ShelfRules Rules, double[] Demand)
{
    /// <summary>A series is played only from the episode after its first record with stock.</summary>
    public int FirstEpisode { get; } = Demand.Length == 0 ? int.MaxValue
        : Series.AllRecords().Where(record => record.Stock > 0).Select(record => (record.Step / Rules.Costs.Periods) + 1)
            .FirstOrDefault(int.MaxValue);

    public double DemandAt(int step) => step < Series.StepCount ? Demand[step - Series.StepCount + Demand.Length] : double.NaN;
}

/// <summary>One rule's shelf in a backtest. From its first episode on, the rule sees only what that sells, just as in a replay.</summary>
internal sealed class TestedShelf(SeriesPlayer rule, TestedSeries tested, BacktestSpan span)
{
    private readonly int _firstEpisode = Math.Max(tested.FirstEpisode, span.FirstEpisode), _periods = tested.Rules.Costs.Periods;
    private bool _isStocked;
    private double _paid;

    public TestedSeries Tested => tested;

    public int FirstEpisode => _firstEpisode;

    /// <summary>Only a rule with a model of demand has intervals.</summary>
    public bool ChecksIntervals { get; init; }

    public Tally Tally => Tally.Of(rule.Player.Score, tested.Grid.Step);

    /// <summary>The cost in each stretch of the scored episodes.</summary>
    public double[] CostByBlock { get; } = new double[span.Blocks];

    /// <summary>The orders whose whole cover has records, and those of them whose demand fell within its 80% interval.</summary>
    public (int All, int Held) Intervals { get; private set; }

    /// <summary>The part of the scored demand that no record shows.</summary>
    public double EstimatedDemand => tested.Series.AllRecords()
        .Where(record => record.Step >= span.FirstScored && record.Step / _periods >= _firstEpisode)
        .Sum(record => tested.DemandAt(record.Step) - record.Sales);

    /// <summary>An empty shelf would teach a rule that nothing sells until the first delivery.</summary>
    public void StockUp(double level)
    {
        rule.Player.Shelf.Put(rule.Player.Shelf.Allowed(level), age: 0);
        _isStocked = true;
    }

    public double[] DemandIn(int episode) => [.. Enumerable.Range(episode * _periods, _periods).Select(InSteps)];

    /// <summary>Reads the episode, or plays what is left of it.</summary>
    public void Pass(int episode)
    {
        (ShelfPlayer player, int start) = (rule.Player, episode * _periods);
        if (episode < _firstEpisode)
        {
            rule.Read(episode, _periods);
            return;
        }

        if (!_isStocked)
        {
            StockUp(player.LevelsFor(episode).Settled[0]);
        }

        double[] asked = DemandIn(episode);
        for (int period = 0; period < _periods && ChecksIntervals && start >= span.FirstScored; period++)
        {
            player.Open(episode);
            CheckInterval(episode, period);
            player.Close(episode, asked[period]);
        }

        player.Play(episode, asked, new Observation[_periods]);
        if (start < span.FirstScored)
        {
            player.ClearTotals();
            return;
        }

        CostByBlock[span.BlockOf(start)] += player.Score.RealisedCost - _paid;
        _paid = player.Score.RealisedCost;
    }

    private double InSteps(int step) => tested.Grid.InSteps(tested.DemandAt(step));

    private void CheckInterval(int episode, int period)
    {
        if (!tested.Rules.OrdersIn(episode, period))
        {
            return;
        }

        using var buffer = ModelBuffer.Rent();
        Shelf shelf = rule.Player.Shelf;
        OrderOutlook outlook = tested.Rules.Planner.Outlook(rule.Model(episode, buffer), period, shelf.View(new int[shelf.ViewLength]), 0);
        double total = Enumerable.Range((episode * _periods) + period, outlook.Periods).Where(step => !tested.Series.IsShut(step))
            .Sum(step => Math.Ceiling(InSteps(step)));
        Intervals =
            (Intervals.All + (double.IsNaN(total) ? 0 : 1), Intervals.Held + (total >= outlook.Low && total <= outlook.High ? 1 : 0));
    }
}
