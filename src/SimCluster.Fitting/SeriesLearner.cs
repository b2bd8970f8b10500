namespace SimCluster.Fitting;

/// <summary>A learner that reads one series' records an episode at a time, and can be asked for its model between them.</summary>
internal sealed class SeriesLearner
{
    private readonly Observation[] _episode;
    private ReadOnlyMemory<SalesRecord> _unread;

    public SeriesLearner(SalesSeries series, StockGrid grid, int periods, ILearner learner) =>
        (Series, Grid, Learner, _unread, _episode) = (series, grid, learner, series.Records, new Observation[periods]);

    public SalesSeries Series { get; }

    public StockGrid Grid { get; }

    public ILearner Learner { get; }

    /// <summary>Whether it has read a record with stock on the shelf.</summary>
    public bool HasRecords { get; private set; }

    /// <summary>The same step as a series' grid, with room for demand well above any that it has had.</summary>
    public static StockGrid Widen(SeriesEstimate estimate)
    {
        StockGrid grid = estimate.Grid;
        int steps =
            (int)Math.Min((2 * Math.Max(Math.Ceiling(grid.InSteps(estimate.LargestSales)), grid.Steps)) + 10, Math.Max(grid.Steps, 4096));
        return grid.IsExact ? StockGrid.Whole(steps) : StockGrid.Even(steps * grid.Step, steps);
    }

    /// <summary>Reads an episode's records. Episodes must come in order.</summary>
    public void Read(int episode)
    {
        ReadOnlySpan<SalesRecord> unread = _unread.Span;
        int start = episode * _episode.Length, count = 0;
        Array.Fill(_episode, Observation.Missing);
        for (; count < unread.Length && unread[count].Step < start + _episode.Length; count++)
        {
            SalesRecord record = unread[count];
            int sales = Grid.LevelOf(record.Sales);

            // Rounding both up to one step would pass a record off as a stock-out, which a forecast would then chase upwards.
            bool keepsSpare = !record.SoldOut && Learner is ForecastLearner && sales < Grid.Steps;
            _episode[record.Step - start] = new Observation(keepsSpare ? sales + 1 : Grid.LevelOf(record.Stock), sales);
            HasRecords |= record.Stock > 0;
        }

        _unread = _unread[count..];
        Learner.Observe(_episode);
    }

    /// <summary>
    /// Its best estimate from the start of an episode on, as far as an order on these terms looks ahead. It is for planning, unless
    /// <paramref name="periodByPeriod"/> is set. Use it before asking for any other model.
    /// </summary>
    public CdfTable ModelFrom(int episode, SupplyTerms? terms, bool periodByPeriod = false) => Learner switch
    {
        ForecastLearner forecast =>
            forecast.ModelFrom(episode, terms?.EpisodesInView(_episode.Length) + 1 ?? 1, periodByPeriod ? null : terms),
        IExplores explorer => explorer.SettledModel(),
        _ => ((IHoldsModel)Learner).Model(),
    };
}
