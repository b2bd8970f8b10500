namespace SimCluster.Runs;

/// <summary>
/// The series of a sales file. In a restored plan there is no <paramref name="history"/>, and shards bring their own part.
/// </summary>
internal sealed class HistoryGroup(CellSpec cell, int series, History? history) : IFleetGroup
{
    public string Name => "";

    public int ProductLocations => series * cell.Repeats;

    public int LargestSteps => Loaded.Grids.Max(grid => grid.Steps);

    /// <summary>A series is held twice: in order, and by period.</summary>
    public long SetupBytesEach => Footprint.OfSetup(cell, MeanSteps) + (2L * sizeof(double) * Loaded.Episodes * cell.Periods);

    public int MeanSteps => (int)Math.Ceiling(Loaded.Grids.Average(grid => grid.Steps));

    /// <summary>A file's series are sorted by product.</summary>
    public IEnumerable<(int Locations, int Steps)> Products =>
        from repeat in Enumerable.Range(0, cell.Repeats)
        from product in Loaded.Keys.Zip(Loaded.Grids).GroupBy(one => one.First.ProductIndex, one => one.Second.Steps)
        select (product.Count(), product.Max());

    private History Loaded => history ?? throw new InvalidOperationException("A restored plan holds no recorded history.");

    public ProductLocationKey KeyOf(int place) => Loaded.Keys[place % series];

    public byte[] InputOf(int first, int count) => SeriesInput.Pack(Inputs(first, count));

    public PlannedProductLocation[] Open(int first, int count, byte[]? input) =>
    [
        .. (input is null ? Inputs(first, count) : SeriesInput.Unpack(input))
            .Select((one, place) => Open(one, repeat: (first + place) / series)),
    ];

    private SeriesInput[] Inputs(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(place => Loaded.InputOf(place % series))];

    /// <summary>A series is the same one under every seed, so its repeats keep its indices, and count as alike in an interval.</summary>
    private PlannedProductLocation Open(SeriesInput input, int repeat) =>
        new(input.Key, cell.RandomOf(input.Key, repeat), SetUp(input, cell.Seed + repeat));

    private ProductLocationSetup SetUp(SeriesInput input, long seed)
    {
        GroupSpec group = cell.Groups[0];
        double[] drawn = group.DrawnFor(seed, input.Key);
        var recorded = new RecordedDemand(input.Demand, cell.Periods, input.Grid, cell.History!.Resamples);
        var demand = new DemandSetup(recorded.OwnDistribution(), recorded, ShareCut(input));
        var costs = new InventoryCosts(Cost(input.Holding, group.Holding), Cost(input.LostSale, group.LostSale));
        return cell.SetUp(demand, costs, input.Grid, cell.LearnersOn(input.Grid));

        double[] Cost(double own, Parameter? shared) =>
            (double.IsNaN(own) ? shared! : Parameter.Constant(own)).InEachPeriod(drawn, cell.Periods);
    }

    private double ShareCut(SeriesInput input) => !input.Demand.Any(demand => demand > input.Grid.Top) ? 0 : input.Demand
        .Index().Where(record => !double.IsNaN(record.Item)).GroupBy(record => record.Index % cell.Periods)
        .Max(period => period.Average(record => record.Item > input.Grid.Top ? 1.0 : 0));
}
