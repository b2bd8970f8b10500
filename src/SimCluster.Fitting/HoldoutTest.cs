namespace SimCluster.Fitting;

/// <summary>Fits several algorithms without the last episodes, and scores their levels on those.</summary>
internal sealed class HoldoutTest
{
    /// <summary>These are scored beside the chosen algorithm.</summary>
    private static readonly string[] s_rivals = [FitSettings.KaplanMeier, "sales-as-demand", "greedy", "dp-ucb"];

    private readonly FitJob _job;
    private readonly FleetCalendar _calendar;
    private readonly LearnerKind[] _kinds;
    private readonly int _firstStep;

    public HoldoutTest(FitJob job)
    {
        (SalesTable table, FitSettings settings, _) = _job = job;
        int episodes = settings.EpisodesIn(table);
        _firstStep = settings.HoldoutEpisodes < episodes
            ? (episodes - settings.HoldoutEpisodes) * settings.Periods
            : throw new BadInputException(
                "--holdout", $"Hold out fewer episodes than the {episodes} in the file, so that some are left to learn from.");
        _calendar = job.CalendarKnowing(_firstStep);
        _kinds =
            [.. s_rivals.Union([settings.Kind.Name]).Select(name => settings.Catalog[name])
                .OrderBy(kind => !kind.Has(LearnerTraits.NeedsNoStockCounts))];
    }

    /// <summary>The estimates are made again without the held-out records, so that those do not even affect their grids.</summary>
    public HoldoutScore[][] Score(int[] members)
    {
        SalesSeries[] series = [.. members.Select(index => _job.Table.Series[index].Loaded())];
        int[] splits = [.. series.Select(one => one.AllRecords().Count(record => record.Step < _firstStep))];
        SeriesEstimate[] estimates =
            [.. series.Zip(
                splits, (one, split) => SeriesEstimate.Checked(one with { Records = one.Records.Load()[..split] }, _job.Settings))];
        SeriesPlayer[] forecasts = _job.Forecasts ? _job.PoolAt(_firstStep, members, estimates, _calendar).Members : [];
        return [.. estimates.Select((estimate, place) => _kinds.Where(kind => CanScore(series[place]) && estimate.Suits(kind))
            .Select(kind => kind.Has(LearnerTraits.Forecasts) ? PolicyOf(forecasts[place], estimate) : estimate.PolicyOf(kind))
            .Select(policy => HoldoutScore.Of(policy, estimate.Grid, estimate.Costs, series[place].Records.Load().Span[splits[place]..]))
            .ToArray())];
    }

    /// <summary>Algorithms that need no stock counts come first, so the shortest list of scores is one that every series has.</summary>
    public Holdout Total(HoldoutScore[][] bySeries) =>
        bySeries.Where(scores => scores.Length > 0).Select(scores => scores.Length).DefaultIfEmpty().Min() is > 0 and int scored
            ? new Holdout(_firstStep, [.. _kinds[..scored].Select(kind => kind.Name)], bySeries)
            : throw new BadInputException(
                "--holdout", "No series has records with stock both before and in those episodes. Try another number.");

    private bool CanScore(SalesSeries series) =>
        series.AllRecords().Where(record => record.Stock > 0).DistinctBy(record => record.Step < _firstStep).Count() == 2;

    private Policy PolicyOf(SeriesPlayer forecast, SeriesEstimate estimate)
    {
        using var buffer = ModelBuffer.Rent();
        return LevelFitter.PolicyUnder(forecast.Model(_firstStep / _job.Settings.Periods, buffer), estimate);
    }
}
