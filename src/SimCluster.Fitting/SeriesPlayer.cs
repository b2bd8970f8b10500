namespace SimCluster.Fitting;

/// <summary>One series' player, on a grid of its own. It reads the series' records up to some step, and may play on from there.</summary>
internal sealed class SeriesPlayer
{
    /// <summary>The latest steps from which a warehouse learns how its shops' surprises go together.</summary>
    private const int StepsOfSurprises = 182;

    private readonly int _surprisesFrom;
    private readonly Observation[] _episode;
    private readonly bool _forecasts;
    private readonly Dictionary<int, float> _stockedShares;
    private ReadOnlyMemory<SalesRecord> _unread;

    /// <param name="series">Its records.</param>
    /// <param name="grid">What it counts in.</param>
    /// <param name="rules">Its shelf.</param>
    /// <param name="learner">Its algorithm.</param>
    /// <param name="known">What is known of each step beforehand.</param>
    /// <param name="readsUpTo">The step after the last that it will read.</param>
    /// <param name="planned">The shelf that it plans for, if that has other costs.</param>
    public SeriesPlayer(
        SalesSeries series, StockGrid grid, ShelfRules rules, NamedLearner learner, SeriesCalendar known, int readsUpTo,
        ShelfRules? planned = null)
    {
        int periods = rules.Costs.Periods;
        (Series, Grid, _episode) = (series.Loaded(), grid, new Observation[periods]);
        _unread = Series.Records.Load();
        _forecasts = learner.Kind.Has(LearnerTraits.Forecasts);
        (Known, _stockedShares) = (known, series.StockedShares.DistinctBy(each => each.Step).ToDictionary());
        Calendar = _forecasts ? WithShares(known, readsUpTo) : known.InEpisodesOf(periods);
        ILearner made = learner.Kind.Make(learner.Settings, new LearningTask(rules.Costs, grid.Steps, Math.Max(readsUpTo / periods, 1))
        {
            IsOffline = true,
            HasNoStatedCeiling = true,
            Supply = rules.IsDivisible ? null : rules.Terms,
            Calendar = Calendar,
            CalendarHasYear = known.Days.Length > 0,
        });

        Planning = made is IHoldsModel model ? new PlanningController(planned ?? rules, model, Calendar, Explores) : null;
        IController controller = Planning ?? made as IController ?? new LevelController(made.Policy, learner.Settings.ReorderPoints);
        Player = new ShelfPlayer(rules, made, controller)
        {
            Luck = new RandomSource(1).For(series.Product).For(series.Location),
        };
        _surprisesFrom = rules.Terms.WarehouseWait > 0 && Planning is not null ? readsUpTo - StepsOfSurprises : int.MaxValue;
    }

    public SalesSeries Series { get; }

    public StockGrid Grid { get; }

    public SeriesCalendar Known { get; }

    public ShopCalendar Calendar { get; }

    public ShelfPlayer Player { get; }

    /// <summary>Only a forecast does. The others explore by ordering at random, or the most, which nobody wants for a real order.</summary>
    public bool Explores => _forecasts;

    /// <summary>Null if its algorithm has no model of demand.</summary>
    public PlanningController? Planning { get; }

    /// <summary>Whether it has read a record with stock on the shelf.</summary>
    public bool HasRecords { get; private set; }

    /// <summary>Behind a warehouse: its latest sales beside what it expected, in the user's units.</summary>
    public List<(int Step, double Sales, Moments Expected)> Surprises { get; } = [];

    /// <summary>Reads the first periods of an episode, or all of them. Episodes must come in order.</summary>
    public void Read(int episode, int periods)
    {
        ReadOnlySpan<SalesRecord> unread = _unread.Span;
        int start = episode * _episode.Length, count = 0;
        Array.Fill(_episode, Observation.Missing);
        bool hadRecords = HasRecords;
        for (; count < unread.Length && unread[count].Step < start + periods; count++)
        {
            _episode[unread[count].Step - start] = Seen(unread[count]);
            HasRecords |= unread[count].Stock > 0;
        }

        if (hadRecords && start >= _surprisesFrom)
        {
            NoteSurprises(episode);
        }

        _unread = _unread[count..];
        Player.Read(episode, _episode.AsSpan(0, periods));

        // Only a forecast takes notice of single periods. No more of this episode will come, so the others get it as it stands.
        if (periods < _episode.Length && !_forecasts)
        {
            Player.Learner.Observe(_episode);
        }
    }

    /// <summary>Its best estimate from the start of an episode on.</summary>
    public CdfTable Model(int episode, ModelBuffer buffer, bool isByPeriod = false) =>
        Planning!.Predict(new ModelRequest(episode, Explores: false) { IsByPeriod = isByPeriod }, buffer);

    /// <summary>The share of a step that a record's sales were made in: a short week's days, or the hours that had stock.</summary>
    public float ShareOf(SalesRecord record) => record.Share * (IsPartlyStocked(record) ? _stockedShares[record.Step] : 1);

    private void NoteSurprises(int episode)
    {
        using var buffer = ModelBuffer.Rent();
        CdfTable model = Model(episode, buffer);
        for (int period = 0; period < _episode.Length; period++)
        {
            if (_episode[period].Stock > 0)
            {
                Surprises.Add(
                    ((episode * _episode.Length) + period, _episode[period].Sales * Grid.Step, Moments.Of(model.Row(period), Grid.Step)));
            }
        }
    }

    private bool IsPartlyStocked(SalesRecord record) =>
        _stockedShares.Count > 0 && record.SoldOut && _stockedShares.ContainsKey(record.Step);

    private Observation Seen(SalesRecord record)
    {
        if (!_forecasts)
        {
            return new Observation(Grid.LevelOf(record.Stock), Grid.LevelOf(record.Sales));
        }

        // A forecast tries more stock on a shelf that its own orders have left empty. This one was somebody else's doing.
        if (record.Stock == 0 && !IsPartlyStocked(record))
        {
            return Observation.Missing;
        }

        // Rounding both up to one step would pass a record off as a stock-out, which a forecast would then chase upwards.
        int sales = record.Share == 1 ? Grid.LevelOf(record.Sales) : (int)Math.Round(Grid.LevelOf(record.Sales) * record.Share);
        bool soldOut = record.SoldOut && !IsPartlyStocked(record);
        return new Observation(soldOut || Grid.InSteps(record.Sales) >= Grid.Steps ? sales : sales + 1, sales);
    }

    /// <summary>A forecast takes what was really sold in a share of a step, and expects that much less.</summary>
    private ShopCalendar WithShares(SeriesCalendar known, int readsUpTo)
    {
        int periods = _episode.Length;
        Dictionary<int, float> shares = [];
        foreach (SalesRecord record in _unread.Span)
        {
            if (ShareOf(record) is not 1 and float share && record.Step < readsUpTo)
            {
                shares[record.Step] = share;
            }
        }

        return shares.Count == 0 ? known.InEpisodesOf(periods) : (episode, period) =>
        {
            int step = (episode * periods) + period;
            Period whole = known.At(step);
            return shares.TryGetValue(step, out float share) ? whole with { Factor = whole.Factor * share, IsUnusual = true } : whole;
        };
    }
}
