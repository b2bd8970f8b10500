namespace SimCluster.Fitting;

/// <summary>One series' backtest, without the players.</summary>
/// <param name="Series">Whose it is.</param>
/// <param name="Records">Those that were scored.</param>
/// <param name="Fitted">What the fitted algorithm's orders came to.</param>
/// <param name="Incumbent">What the incumbent's did.</param>
/// <param name="SavingByBlock">The incumbent's cost less the fitted algorithm's, in each stretch of the scored episodes.</param>
/// <param name="Intervals">The orders whose whole cover has records, and those of them whose demand fell within its 80% interval.</param>
/// <param name="EstimatedDemand">The part of the scored demand that no record shows.</param>
internal sealed record SeriesOutcome(
    SalesSeries Series, int Records, Tally Fitted, Tally Incumbent, double[] SavingByBlock, (int All, int Held) Intervals,
    double EstimatedDemand);

/// <summary>
/// Plays one series' last episodes twice, with the fitted algorithm's orders and with the incumbent's. Each has a shelf of its own, and
/// from then on sees only what that sells, just as in a replay.
/// </summary>
internal sealed class SeriesBacktest(SeriesPlayer fitted, SeriesPlayer incumbent, double[] demand, BacktestSpan span)
{
    private readonly ShelfRules _rules = fitted.Player.Shelf.Rules;
    private readonly double[] _savingByBlock = new double[span.Blocks];
    private (int All, int Held) _intervals;
    private int? _firstPlayed;

    private double Saving => incumbent.Player.Score.RealisedCost - fitted.Player.Score.RealisedCost;

    /// <summary>A series that has not been launched yet reads on, and is played from the episode after its first record.</summary>
    public void Pass(int episode)
    {
        int periods = _rules.Costs.Periods, start = episode * periods;
        SeriesPlayer[] both = [fitted, incumbent];
        if (!fitted.HasRecords)
        {
            Array.ForEach(both, player => player.Read(episode, periods));
            return;
        }

        if (_firstPlayed is null)
        {
            // An empty shelf would teach both rules that nothing sells until the first delivery.
            Array.ForEach(both, each => Fill(each.Player, episode));
            _firstPlayed = start;
        }

        double[] asked = [.. Enumerable.Range(start, periods).Select(InSteps)];
        double before = Saving;
        for (int period = 0; period < periods; period++)
        {
            fitted.Player.Open(episode);
            CheckInterval(episode, period);
            fitted.Player.Close(episode, asked[period]);
        }

        Array.ForEach(both, player => player.Player.Play(episode, asked, new Observation[periods]));
        if (start < span.FirstScored)
        {
            Array.ForEach(both, player => player.Player.ClearTotals());
            return;
        }

        _savingByBlock[span.BlockOf(start)] += Saving - before;
    }

    public SeriesOutcome Finish() => new(
        fitted.Series, fitted.Player.Score.Periods, Tally.Of(fitted.Player.Score, fitted.Grid.Step),
        Tally.Of(incumbent.Player.Score, fitted.Grid.Step), _savingByBlock, _intervals,
        fitted.Series.AllRecords().Where(record => record.Step >= span.FirstScored && record.Step >= _firstPlayed)
            .Sum(record => demand[record.Step] - record.Sales));

    private static void Fill(ShelfPlayer player, int episode) =>
        player.Shelf.Put(player.Shelf.Allowed(player.LevelsFor(episode).Settled[0]), age: 0);

    private double InSteps(int step) => step < demand.Length ? fitted.Grid.InSteps(demand[step]) : double.NaN;

    private void CheckInterval(int episode, int period)
    {
        int step = (episode * _rules.Costs.Periods) + period;
        if (step < span.FirstScored || !_rules.OrdersIn(period))
        {
            return;
        }

        using var buffer = ModelBuffer.Rent();
        Shelf shelf = fitted.Player.Shelf;
        OrderOutlook outlook = _rules.Planner.Outlook(fitted.Model(episode, buffer), period, shelf.View(new int[shelf.ViewLength]), 0);
        double total =
            Enumerable.Range(step, outlook.Periods).Where(open => !fitted.Series.IsShut(open)).Sum(open => Math.Ceiling(InSteps(open)));
        _intervals =
            (_intervals.All + (double.IsNaN(total) ? 0 : 1), _intervals.Held + (total >= outlook.Low && total <= outlook.High ? 1 : 0));
    }
}
