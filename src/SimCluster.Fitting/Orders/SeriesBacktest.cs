namespace SimCluster.Fitting;

/// <summary>What one rule's orders came to on recorded demand, in the user's units.</summary>
/// <param name="Cost">Of holding, lost sales, orders and waste.</param>
/// <param name="Demand">The recorded sales, and an estimate of what was missed where they sold out.</param>
/// <param name="Sales">What the rule's own shelf would have sold.</param>
/// <param name="Wasted">What would have expired.</param>
/// <param name="MeanStock">At the end of a period. Over several series it is the sum of theirs.</param>
internal readonly record struct RuleOutcome(double Cost, double Demand, double Sales, double Wasted, double MeanStock)
{
    public double FillRate => Sales / Demand;

    public static RuleOutcome operator +(RuleOutcome one, RuleOutcome other) => new(
        one.Cost + other.Cost, one.Demand + other.Demand, one.Sales + other.Sales, one.Wasted + other.Wasted,
            one.MeanStock + other.MeanStock);
}

/// <summary>
/// Plays one series' last episodes twice, with the fitted algorithm's orders and with the incumbent's. Before each episode both know the
/// file as it stood then, and each has a shelf of its own.
/// </summary>
internal sealed class SeriesBacktest
{
    private readonly SeriesLearner _fitted, _incumbent;
    private readonly SupplySetup _supply;
    private readonly RealShelf _fittedShelf, _incumbentShelf;
    private readonly double[] _demand;
    private readonly BacktestSpan _span;
    private Score _fittedScore, _incumbentScore;
    private int _incumbentHasRead, _firstPlayed = int.MaxValue;

    public SeriesBacktest(SeriesLearner fitted, double[] demand, SeriesEstimate estimate, FitSettings settings, BacktestSpan span)
    {
        OrderSettings orders = settings.Orders!;
        (_fitted, _span, _demand) = (fitted, span, demand);
        _supply = orders.ShelfOf(fitted.Series, estimate.Costs, fitted.Grid);
        (_fittedShelf, _incumbentShelf) = (new RealShelf(_supply, 0), new RealShelf(_supply, 0));
        var task = new LearningTask(estimate.Costs, fitted.Grid.Steps, 1) { Supply = _supply.Terms };
        _incumbent = new SeriesLearner(fitted.Series, fitted.Grid, settings.Periods, Learners.Create(orders.Incumbent, task));
        SavingByBlock = new double[span.Blocks];
    }

    /// <summary>The incumbent's cost less the fitted algorithm's, in each stretch of the scored periods.</summary>
    public double[] SavingByBlock { get; }

    /// <summary>The orders whose whole cover has records, and those of them whose demand fell within its 80% interval.</summary>
    public (int All, int Held) Intervals { get; private set; }

    public void Play(int episode)
    {
        while (_incumbentHasRead < episode)
        {
            _incumbent.Read(_incumbentHasRead++);
        }

        if (!_fitted.HasRecords)
        {
            return;
        }

        _incumbent.Learner.Replan();
        int periods = _supply.Costs.Periods;
        _firstPlayed = Math.Min(_firstPlayed, episode * periods);
        CdfTable model = _fitted.ModelFrom(episode, _supply.Terms);
        Span<int> view = stackalloc int[_fittedShelf.ViewLength];
        for (int period = 0, step = episode * periods; period < periods && step < _span.End; period++, step++)
        {
            double planned = 0, usual = 0;
            if (_supply.OrdersIn(period))
            {
                ShelfView shelf = _fittedShelf.View(view);
                planned = _fittedShelf.Allowed(_supply.QuantityOf(_supply.Planner.Order(model, period, shelf)));
                usual = _incumbentShelf.Allowed(_incumbent.Learner.Policy.Levels[period] - _incumbentShelf.Position);
                CheckInterval(model, period, step, shelf);
            }

            Score unscored = default;
            bool isScored = step >= _span.FirstScored;
            double demand = _fitted.Grid.InSteps(_demand[step]), before = _incumbentScore.RealisedCost - _fittedScore.RealisedCost;
            _fittedShelf.Play(period, planned, demand, ref isScored ? ref _fittedScore : ref unscored);
            _incumbentShelf.Play(period, usual, demand, ref isScored ? ref _incumbentScore : ref unscored);
            SavingByBlock[isScored ? _span.BlockOf(step) : 0] += _incumbentScore.RealisedCost - _fittedScore.RealisedCost - before;
        }
    }

    public SeriesOutcome Finish() =>
        new(_fitted.Series, _fittedScore.Periods, OutcomeOf(_fittedScore), OutcomeOf(_incumbentScore), SavingByBlock, Intervals)
        {
            EstimatedDemand = _fitted.Series.Records.ToArray().Where(record => record.Step >= Math.Max(_span.FirstScored, _firstPlayed))
                .Sum(record => _demand[record.Step] - record.Sales),
        };

    private void CheckInterval(CdfTable model, int period, int step, ShelfView shelf)
    {
        OrderOutlook outlook = _supply.Planner.Outlook(model, period, shelf, 0);
        if (step >= _span.FirstScored && step + outlook.Periods <= _span.End)
        {
            double total = Enumerable.Range(step, outlook.Periods).Where(open => !_fitted.Series.IsShut(open))
                .Sum(open => Math.Ceiling(_fitted.Grid.InSteps(_demand[open])));
            Intervals =
                (Intervals.All + (double.IsNaN(total) ? 0 : 1), Intervals.Held + (total >= outlook.Low && total <= outlook.High ? 1 : 0));
        }
    }

    private RuleOutcome OutcomeOf(Score score)
    {
        double step = _fitted.Grid.Step;
        return new RuleOutcome(
            score.RealisedCost, step * score.Demand, step * score.Sales, step * score.Ledger.Wasted,
                step * score.Ledger.Stock / Math.Max(score.Periods, 1));
    }
}

/// <summary>One series' backtest, without the learners and shelves that played it.</summary>
internal sealed record SeriesOutcome(
    SalesSeries Series, int Records, RuleOutcome Fitted, RuleOutcome Incumbent, double[] SavingByBlock, (int All, int Held) Intervals)
{
    public double EstimatedDemand { get; init; }
}
