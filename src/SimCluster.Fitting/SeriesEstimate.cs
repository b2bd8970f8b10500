namespace SimCluster.Fitting;

/// <summary>The records of one series, counted on a grid of its own, and the policy that each algorithm makes of them.</summary>
internal sealed class SeriesEstimate
{
    private readonly ReadOnlyMemory<SalesRecord> _records;
    private readonly FitSettings _settings;
    private readonly int _rows, _soldOutByRounding;
    private CensoredHistory? _history;

    private SeriesEstimate(ReadOnlyMemory<SalesRecord> records, FitSettings settings, InventoryCosts costs, StockGrid grid)
    {
        (_records, _settings, Costs, Grid) = (records, settings, costs, grid);
        _rows = settings.Learner.Estimator == Estimator.Aggregated ? 1 : settings.Periods;
        Tally = new SalesTally(_rows, grid.Steps);
        int lastEpisode = -1;
        foreach (SalesRecord record in records.Span)
        {
            (int episode, int period) = Math.DivRem(record.Step, settings.Periods);
            Observation seen = OnGrid(record);
            Tally.Add(period, seen.Sales, seen.SoldOut);
            _soldOutByRounding += seen.SoldOut && !record.SoldOut ? 1 : 0;
            Episodes += episode == lastEpisode ? 0 : 1;
            lastEpisode = episode;
        }

        Demand = new CdfTable(_rows, grid.Steps);
        Tally.KaplanMeier(Demand);
        KaplanMeierLevels = Solve(Demand);
    }

    public InventoryCosts Costs { get; }

    public StockGrid Grid { get; }

    public SalesTally Tally { get; }

    /// <summary>Kaplan-Meier's estimate, which describes the data whichever algorithm sets the levels.</summary>
    public CdfTable Demand { get; }

    public int[] KaplanMeierLevels { get; }

    /// <summary>The episodes that have a record.</summary>
    public int Episodes { get; }

    public double LargestSales { get; private set; }

    /// <summary>The user's cap on levels, if there is one.</summary>
    public double? Cap { get; private set; }

    /// <summary>The highest level that is considered: the cap, or else one well above the largest sales.</summary>
    public double MaxStock => Cap ?? Math.Max(Math.Max(Grid.WithRoomAbove(LargestSales).Top, GridOf(_settings.Kind).Top), LargestSales);

    /// <summary>False when the file has stock-out flags but no stock counts, which would bias the paper's estimate.</summary>
    public bool KnowsStock { get; private set; }

    /// <summary>Whether some sales lie above the grid, or the grid was never made finer because every level is 0.</summary>
    public bool GridDistortsMean => Grid.InSteps(LargestSales) > Grid.Steps || (!Grid.IsExact && KaplanMeierLevels.Max() == 0);

    public CensoredHistory History => _history ??= CountHistory();

    public ConfidenceBound Bound => ConfidenceBound.Offline(_settings.Learner, new LearningTask(Costs, Grid.Steps, Episodes));

    /// <summary>Refuses a series that the chosen algorithm cannot take.</summary>
    public static SeriesEstimate Checked(SalesSeries series, FitSettings settings)
    {
        SeriesEstimate estimate = Of(series, settings);
        string algorithm = settings.Learner.Algorithm;
        if (!estimate.Suits(settings.Kind))
        {
            throw new BadInputException(
                "--algorithm", $"{algorithm} needs stock counts, but {series.Name} has only stock-out flags. "
                + "Use forecast or kaplan-meier, which need only the flags, or add a column of stock.");
        }

        double largest = Math.Sqrt(settings.Kind.LargestProblem / settings.Periods);
        return estimate.Grid.Steps <= largest ? estimate : throw new BadInputException(
            "--algorithm", $"{algorithm} can take {(int)largest} levels over {settings.Periods} periods, but {series.Name} has "
            + $"{estimate.Grid.Steps}. Lower --max-stock or --grid-points, or use kaplan-meier.");
    }

    public static SeriesEstimate Of(SalesSeries series, FitSettings settings)
    {
        (double largest, bool isWhole, bool hasUnknownStock, bool hasSoldOut) = (0, true, false, false);
        ReadOnlyMemory<SalesRecord> records = series.Records.Load();
        foreach (SalesRecord record in records.Span)
        {
            largest = Math.Max(largest, record.Sales);
            isWhole &= double.IsInteger(record.Sales);
            hasUnknownStock |= double.IsInfinity(record.Stock);
            hasSoldOut |= record.SoldOut && record.Sales > 0;
        }

        double? cap = series.MaxStock ?? settings.MaxStock;
        cap = isWhole && cap >= 1 ? Math.Floor(cap.Value) : cap;
        InventoryCosts costs = settings.CostsOf(series);
        var estimate = new SeriesEstimate(records, settings, costs, GridFor(largest, isWhole, cap, settings.GridPoints));

        // Bulk orders would make the grid too coarse for ordinary days. Sales far above a level do not move it, so cut them off.
        while (!estimate.Grid.IsExact && estimate.RoughHighestLevel() is > 0 and int highest && 10 * highest <= estimate.Grid.Steps)
        {
            double top = 4 * estimate.Grid.InUnits(highest);
            StockGrid finer = GridFor(isWhole ? Math.Ceiling(top) : top, isWhole, null, settings.GridPoints);
            if (finer.Step >= estimate.Grid.Step)
            {
                break;
            }

            estimate = new SeriesEstimate(records, settings, costs, finer);
        }

        (estimate.LargestSales, estimate.Cap, estimate.KnowsStock) = (largest, cap, !(hasUnknownStock && hasSoldOut));
        return estimate;
    }

    /// <summary>Stock and sales are both rounded up, so stock that was above a level is still above it on the grid.</summary>
    public Observation OnGrid(SalesRecord record) =>
        new((int)Math.Min(Math.Ceiling(Grid.InSteps(record.Stock)), Grid.Steps + 1), Grid.LevelOf(record.Sales));

    /// <summary>False if the algorithm needs the stock of every record, and this series has it only where it ran out.</summary>
    public bool Suits(LearnerKind kind) => KnowsStock || kind.Has(LearnerTraits.NeedsNoStockCounts);

    /// <summary>
    /// An algorithm that only counts records can never look beyond the largest sales. The others can, and must have the room to.
    /// </summary>
    public StockGrid GridOf(LearnerKind kind) => kind.Has(LearnerTraits.Forecasts) ? Grid.WithRoomAbove(LargestSales, times: 4)
        : kind.Has(LearnerTraits.Settles) && !(Cap <= Grid.Top)
            ? Grid.WithRoomAbove(LargestSales, mostSteps: (int)Math.Min(Math.Sqrt(kind.LargestProblem / _settings.Periods), 4096))
            : Grid;

    public int Capped(int level) => Cap is { } cap ? (int)Math.Min(level, Math.Floor(Grid.InSteps(cap))) : level;

    public Policy PolicyOf(LearnerKind kind)
    {
        var task = new LearningTask(Costs, GridOf(kind).Steps, Math.Max(Episodes, 1)) { IsOffline = true };
        ILearner learner = kind.Make(_settings.LearnerOf(kind), task);
        ForEachEpisode(GridOf(kind), learner.Observe);
        learner.Replan();
        return learner.SettledPolicy(Episodes, Costs);
    }

    /// <summary>The paper's measure of how well the records cover the levels. It is NaN without stock counts, or if all are 0.</summary>
    public double EffectiveSampleSize()
    {
        int highest = KaplanMeierLevels.Max();
        if (!KnowsStock || highest == 0)
        {
            return double.NaN;
        }

        // Stock never passes the highest level, and the work grows with the square of the range.
        var demand = new CdfTable(_rows, highest);
        for (int row = 0; row < _rows; row++)
        {
            Demand.Row(row)[..highest].CopyTo(demand.Row(row));
        }

        double[] held = StockDistribution.AfterOrdering(demand, KaplanMeierLevels), stockAbove = new double[_settings.Periods * Grid.Steps];
        for (int period = 0; period < _settings.Periods; period++)
        {
            Array.Copy(held, period * highest, stockAbove, period * Grid.Steps, highest);
        }

        return Coverage.EffectiveSampleSize(stockAbove, History);
    }

    public CdfTable Unbiased() => Model(model => FilteredEstimate.Unbiased(History, model));

    public CdfTable UpperBiased() => Model(model => Bound.Upper(History, model));

    public CdfTable LowerBiased() => Model(model => Bound.Lower(History, model));

    public CdfTable Model(Action<CdfTable> fill)
    {
        var model = new CdfTable(_rows, Grid.Steps);
        fill(model);
        return model;
    }

    /// <summary>Costs per unit also serve as costs per grid step, because scaling both costs alike moves no level.</summary>
    public int[] Solve(CdfTable model) => SlopeSolver.Solve(model, Costs).ToArray();

    /// <summary>
    /// A cap far above a series' sales is ignored here. It was meant for larger series, and would make this grid coarse.
    /// </summary>
    private static StockGrid GridFor(double largest, bool isWhole, double? cap, int points)
    {
        // Quantities too small for a grid of normal doubles are as good as zero.
        StockGrid own = StockGrid.ForSeries(largest > 0 ? Math.Max(largest, 1e-9) : 0, isWhole, null, points);
        StockGrid capped = cap is { } top ? StockGrid.ForSeries(largest, isWhole, Math.Max(top, 1e-9), points) : own;
        return capped.IsExact || cap < own.Top ? capped : own;
    }

    /// <summary>On a very coarse grid, most days look sold out only because of rounding. Sales are then a better guide.</summary>
    private int RoughHighestLevel() =>
        (2 * _soldOutByRounding > _records.Length ? Solve(Model(Tally.SalesAsDemand)) : KaplanMeierLevels).Max();

    private CensoredHistory CountHistory()
    {
        var history = new CensoredHistory(_rows, Grid.Steps);
        ForEachEpisode(Grid, episode => history.Add(episode));
        return history;
    }

    private void ForEachEpisode(StockGrid grid, Action<ReadOnlySpan<Observation>> observe)
    {
        var episode = new Observation[_settings.Periods];
        for (ReadOnlySpan<SalesRecord> rest = _records.Span; !rest.IsEmpty; observe(episode))
        {
            Array.Fill(episode, Observation.Missing);
            int start = rest[0].Step - (rest[0].Step % episode.Length);
            for (; !rest.IsEmpty && rest[0].Step < start + episode.Length; rest = rest[1..])
            {
                episode[rest[0].Step - start] = new Observation(grid.LevelOf(rest[0].Stock), grid.LevelOf(rest[0].Sales));
            }
        }
    }
}
