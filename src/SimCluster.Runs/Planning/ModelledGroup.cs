namespace SimCluster.Runs;

/// <summary>Every product of a group in every one of its locations, with demand from a distribution.</summary>
internal sealed class ModelledGroup : IFleetGroup
{
    private readonly CellSpec _cell;
    private readonly GroupSpec _group;
    private readonly ModelledDemand _demand;
    private readonly StockGrid _grid;
    private readonly int _firstProductIndex;
    private readonly NamedLearner[] _learners;
    private readonly double _differentSetups;
    private readonly Func<double[], ProductLocationSetup> _setUp;

    public ModelledGroup(CellSpec cell, GroupSpec group, int firstProductIndex)
    {
        (_cell, _group, _firstProductIndex) = (cell, group, firstProductIndex);
        (_demand, _grid) = ((ModelledDemand)group.Demand, group.Grid!.Value);
        _learners = cell.LearnersOn(_grid);
        double apart = Math.Min(Outcomes(DrawScope.Product), group.Products) * Math.Min(Outcomes(DrawScope.Location), group.Locations);
        _differentSetups = Math.Min(apart * Outcomes(DrawScope.ProductLocation), ProductLocations);
        _setUp = _differentSetups < ProductLocations ? new SetupCache(Build).For : Build;

        double Outcomes(DrawScope scope) =>
            group.Draws.Where(draw => draw.Scope == scope).Aggregate(1.0, (all, draw) => all * draw.Outcomes);
    }

    public string Name => _group.Name;

    public int ProductLocations => _group.Products * _group.Locations;

    public int LargestSteps => _grid.Steps;

    public long SetupBytesEach =>
        (long)(Footprint.OfSetup(_cell, _grid.Steps) * (_differentSetups < SetupCache.Capacity ? _differentSetups / ProductLocations : 1));

    public ProductLocationKey KeyOf(int place)
    {
        (int product, int location) = Math.DivRem(place, _group.Locations);
        return new ProductLocationKey(
            Name.Length == 0 ? $"P{product + 1}" : $"{Name}-{product + 1}", $"L{location + 1}", _firstProductIndex + product, location);
    }

    public byte[] InputOf(int first, int count) => [];

    public PlannedProductLocation[] Open(int first, int count, byte[]? input)
    {
        var opened = new PlannedProductLocation[count];
        for (int place = 0; place < count; place++)
        {
            ProductLocationKey key = KeyOf(first + place);
            opened[place] = new PlannedProductLocation(key, _cell.RandomOf(key), _setUp(_group.DrawnFor(key)));
        }

        return opened;
    }

    /// <summary>The largest share of demand that max_stock cuts off, among up to <paramref name="sampled"/> product-locations.</summary>
    public (ProductLocationKey Key, double Share) WorstCut(int sampled)
    {
        // A prime stride visits many products and many locations, whatever the shape of the fleet.
        ProductLocationKey[] keys =
        [
            .. Enumerable.Range(0, Math.Min(_group.Draws.Count == 0 ? 1 : ProductLocations, sampled))
                .Select(index => KeyOf((int)(index * 1_000_000_007L % ProductLocations))),
        ];

        // Models are dear to build. The busiest is the likeliest to be cut, and a few others stand for a spread that is drawn too.
        ProductLocationKey busiest = keys.MaxBy(key => _demand.PeakMean(_group.DrawnFor(key), _cell.Periods));
        return keys.Take(sampled * 8 / (_cell.Periods * _grid.Steps)).Prepend(busiest).Distinct()
            .Select(key => (Key: key, Share: _demand.Build(_group.DrawnFor(key), _cell.Periods, _grid).ShareCut))
            .MaxBy(cut => cut.Share);
    }

    private ProductLocationSetup Build(double[] drawn)
    {
        var costs = new InventoryCosts(
            _group.Holding!.InEachPeriod(drawn, _cell.Periods), _group.LostSale!.InEachPeriod(drawn, _cell.Periods));
        return _cell.SetUp(_demand.Build(drawn, _cell.Periods, _grid), costs, _grid, _learners);
    }
}
