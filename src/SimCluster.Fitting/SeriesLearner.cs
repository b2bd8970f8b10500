namespace SimCluster.Fitting;

/// <summary>A learner that reads one series' records an episode at a time, and can be asked for its model between them.</summary>
internal sealed class SeriesLearner
{
    private readonly Observation[] _episode;
    private readonly double[] _shares;
    private ReadOnlyMemory<SalesRecord> _unread;

    public SeriesLearner(SalesSeries series, StockGrid grid, int periods, ILearner learner) =>
        (Series, Grid, Learner, _unread, _episode, _shares) =
        (series, grid, learner, series.Records, new Observation[periods], new double[periods]);

    public SalesSeries Series { get; }

    public StockGrid Grid { get; }

    public ILearner Learner { get; }

    /// <summary>Whether it has read a record with stock on the shelf.</summary>
    public bool HasRecords { get; private set; }

    /// <summary>A forecast for a series that has no costs, and so will not be asked for levels.</summary>
    public static SeriesLearner Forecasting(SalesSeries series, int periods, FleetCalendar calendar, int index)
    {
        SalesRecord[] records = [.. series.Records.Span];
        double largest = records.Select(record => record.Sales).DefaultIfEmpty().Max();
        StockGrid grid = StockGrid.ForSeries(Math.Max(largest, 1e-9), records.All(record => double.IsInteger(record.Sales)));
        grid = grid.WithRoomAbove(largest);
        var task = new LearningTask(InventoryCosts.Constant(periods, 1, 1), grid.Steps, 1) { IsOffline = true };
        return new SeriesLearner(series, grid, periods, calendar.LearnerFor(index, new LearnerSettings("forecast"), task));
    }

    /// <summary>Reads an episode's records. Episodes must come in order.</summary>
    public void Read(int episode)
    {
        ReadOnlySpan<SalesRecord> unread = _unread.Span;
        int start = episode * _episode.Length, count = 0;
        Array.Fill(_episode, Observation.Missing);
        Array.Fill(_shares, 1);
        for (; count < unread.Length && unread[count].Step < start + _episode.Length; count++)
        {
            SalesRecord record = unread[count];
            _episode[record.Step - start] = Learner is ForecastLearner ? AsSold(record) : OnGrid(record);
            _shares[record.Step - start] = record.Share;
            HasRecords |= record.Stock > 0;
        }

        _unread = _unread[count..];
        if (Learner is ForecastLearner forecast)
        {
            forecast.Observe(_episode, _shares);
        }
        else
        {
            Learner.Observe(_episode);
        }
    }

    /// <summary>
    /// Its best estimate from the start of an episode on, as far as an order on these terms looks ahead. It is for planning, unless
    /// <paramref name="periodByPeriod"/> is set. Use it before asking for any other model.
    /// </summary>
    public CdfTable ModelFrom(int episode, SupplyTerms? terms, bool periodByPeriod = false)
    {
        int episodes = terms?.EpisodesInView(_episode.Length) + 1 ?? 1;
        CdfTable model = Learner switch
        {
            ForecastLearner forecast => forecast.ModelFrom(episode, episodes, periodByPeriod ? null : terms),
            IExplores explorer => explorer.SettledModel(),
            _ => ((IHoldsModel)Learner).Model(),
        };
        return WithoutIdlePeriods(model, episode * _episode.Length, episodes * _episode.Length);
    }

    private Observation OnGrid(SalesRecord record) => new(Grid.LevelOf(record.Stock), Grid.LevelOf(record.Sales));

    /// <summary>A forecast weighs a short week by its days, so it takes what was really sold in them.</summary>
    private Observation AsSold(SalesRecord record)
    {
        int sales = record.Share == 1 ? Grid.LevelOf(record.Sales) : (int)Math.Round(Grid.LevelOf(record.Sales) * record.Share);

        // Rounding both up to one step would pass a record off as a stock-out, which a forecast would then chase upwards.
        return new Observation(record.SoldOut || Grid.InSteps(record.Sales) >= Grid.Steps ? sales : sales + 1, sales);
    }

    private CdfTable WithoutIdlePeriods(CdfTable model, int firstStep, int steps)
    {
        if (!Enumerable.Range(firstStep, steps).Any(Series.IsIdle))
        {
            return model;
        }

        var byStep = new CdfTable(steps, model.MaxStock);
        for (int ahead = 0; ahead < steps; ahead++)
        {
            model.Row(ahead % model.Rows).CopyTo(byStep.Row(ahead));
            if (Series.IsIdle(firstStep + ahead))
            {
                byStep.Row(ahead).Fill(1);
            }
        }

        return byStep;
    }
}
