namespace SimCluster.Fitting;

/// <summary>The backtest of a fit: both rules read the records up to the test, and then order for themselves.</summary>
internal sealed class OrderTest
{
    /// <summary>The seed that a scenario has by default, so that a replay of the file meets the same demand.</summary>
    private const int Seed = 1;

    private readonly FitJob _job;
    private readonly BacktestSpan _span;
    private readonly FleetCalendar _calendar;
    private readonly SoldOutDemand _demand;

    /// <summary>
    /// One-off sales are not learned from, but they were demand all the same, so that comes from the records as they were.
    /// </summary>
    public OrderTest(FitJob job, SalesTable recorded)
    {
        (_job, _span) = (job, BacktestSpan.Of(job.Table, job.Settings));
        (_calendar, _demand) = (job.CalendarKnowing(_span.FirstScored), new SoldOutDemand(recorded, job.Cancellation));
    }

    public SeriesOutcome[] Play(int[] members, SeriesEstimate[] estimates)
    {
        int start = _span.FirstEpisode * _job.Settings.Periods;
        LearningPool fitted = _job.PoolAt(start, members, estimates, _calendar);
        SeriesPlayer[] incumbents = _job.PoolAt(start, members, estimates, _calendar, _job.Settings.Orders!.Incumbent).Members;
        SeriesBacktest[] tests =
            [.. members.Select(
                (index, place) => new SeriesBacktest(fitted.Members[place], incumbents[place], _demand.Of(index, Seed), _span))];
        while (fitted.Episode < _job.Settings.EpisodesIn(_job.Table))
        {
            fitted.Advance(place => tests[place].Pass(fitted.Episode));
        }

        return [.. tests.Select(test => test.Finish())];
    }

    public Backtest Total(SeriesOutcome[] bySeries) => new Backtest(_span, bySeries) is { Records: > 0 } backtest
        ? backtest
        : throw new BadInputException("--backtest", "No series has records both before and in those episodes. Try another number.");
}
