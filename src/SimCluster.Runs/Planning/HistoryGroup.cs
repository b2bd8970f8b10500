namespace SimCluster.Runs;

/// <summary>
/// The series of a sales file, or those with one value in its group column. In a restored plan there is no <paramref name="Part"/>,
/// and shards bring their own share of it.
/// </summary>
internal sealed record HistoryGroup(CellSpec Cell, GroupSpec Spec, string Name, int Series, bool HasRealShelf, HistoryPart? Part)
    : IFleetGroup
{
    public int ProductLocations => Series * Cell.Repeats;

    public double DifferentProblems => ProductLocations;

    public int LargestSteps => Grids.Max(grid => grid.Steps);

    /// <summary>A series is held twice: in order, and by period.</summary>
    public long SetupBytesEach => Footprint.OfSetup(Cell, MeanSteps) + (2L * sizeof(double) * Loaded.History.Episodes * Cell.Periods)
        + (long)Loaded.Series.Average(one => Footprint.OfShelves(Cell, Spec.Supply, Loaded.History.SupplyOf(one)));

    public int MeanSteps => (int)Math.Ceiling(Grids.Average(grid => grid.Steps));

    /// <summary>A file's series are sorted by product.</summary>
    public IEnumerable<(int Locations, int Steps)> Products =>
        from repeat in Enumerable.Range(0, Cell.Repeats)
        from product in Loaded.Series.GroupBy(one => Loaded.History.Keys[one].ProductIndex, one => Loaded.History.Grids[one].Steps)
        select (product.Count(), product.Max());

    private HistoryPart Loaded => Part ?? throw new InvalidOperationException("A restored plan holds no recorded history.");

    private IEnumerable<StockGrid> Grids => Loaded.Series.Select(one => Loaded.History.Grids[one]);

    public ProductLocationKey KeyOf(int place) => Loaded.History.Keys[Loaded.Series[place % Series]];

    public StockGrid GridOf(int place) => Loaded.History.Grids[Loaded.Series[place % Series]];

    public byte[] InputOf(int first, int count) => SeriesInput.Pack(Inputs(first, count));

    public PlannedProductLocation[] Open(int first, int count, byte[]? input) =>
    [
        .. (input is null ? Inputs(first, count) : SeriesInput.Unpack(input, Cell.Periods))
            .Select((one, place) => Open(one, repeat: (first + place) / Series)),
    ];

    public IFleetGroup Solved() => this with { Spec = Spec with { IsSolved = true } };

    private SeriesInput[] Inputs(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(place => Loaded.History.InputOf(Loaded.Series[place % Series]))];

    /// <summary>A series is the same one under every seed, so its repeats keep its indices, and count as alike in an interval.</summary>
    private PlannedProductLocation Open(SeriesInput input, int repeat) =>
        new(input.Key, Cell.RandomOf(input.Key, repeat), SetUp(input, Cell.Seed + repeat));

    private ProductLocationSetup SetUp(SeriesInput input, long seed)
    {
        var recorded = new RecordedDemand(input.Demand, Cell.Periods, input.Grid, ((HistorySpec)Spec.Demand).Resamples);
        var demand = new DemandSetup(recorded.OwnDistribution(), recorded, ShareCut(input));
        var own = new SeriesTerms(Given(input.Holding), Given(input.LostSale), MaxStock: null) { Supply = input.Supply };
        return Cell.SetUp(Spec, Spec.DrawnFor(seed, input.Key), demand, input.Grid, Cell.LearnersOn(input.Grid, HasRealShelf), own) with
        {
            HasNoStatedCeiling = input.HasNoStatedCeiling,
            StepsForUsers = input.StepsForUsers,
            Calendar = input.Calendar?.InEpisodesOf(Cell.Periods),
            CalendarHasYear = input.Calendar?.Days.Length > 0,
            EpisodesPerYear = input.EpisodesPerYear,
        };

        static double? Given(double cost) => double.IsNaN(cost) ? null : cost;
    }

    private double ShareCut(SeriesInput input) => !input.Demand.Any(demand => demand > input.Grid.Top) ? 0 : input.Demand
        .Index().Where(record => !double.IsNaN(record.Item)).GroupBy(record => record.Index % Cell.Periods)
        .Max(period => period.Average(record => record.Item > input.Grid.Top ? 1.0 : 0));
}

/// <summary>Some series of a history, by their places in it.</summary>
internal sealed record HistoryPart(History History, int[] Series);
