namespace SimCluster.Runs;

/// <summary>Every product of a group in every one of its locations, with demand from a distribution.</summary>
internal sealed class ModelledGroup : IFleetGroup
{
    /// <summary>How many episodes' factors are looked at, to find where moving demand is cut.</summary>
    private const int MostFactors = 200_000;

    private readonly CellSpec _cell;
    private readonly GroupSpec _group;
    private readonly ModelledDemand _demand;
    private readonly StockGrid _grid;
    private readonly int _firstProductIndex, _mostLocations;
    private readonly NamedLearner[] _learners;
    private readonly double _differentSetups;
    private readonly Func<double[], ProductLocationSetup> _setUp;

    public ModelledGroup(CellSpec cell, GroupSpec group, int firstProductIndex)
    {
        (_cell, _group, _firstProductIndex) = (cell, group, firstProductIndex);
        (_demand, _grid) = ((ModelledDemand)group.Demand, group.Grid!.Value);
        (_learners, _mostLocations) = (cell.LearnersOn(_grid, HasRealShelf), cell.Groups.Max(each => each.Locations));
        double apart = Math.Min(Outcomes(DrawScope.Product), group.Products) * Math.Min(Outcomes(DrawScope.Location), group.Locations);
        _differentSetups =
            Math.Min(apart * Outcomes(DrawScope.ProductLocation) * (group.Draws.Count > 0 ? cell.Repeats : 1), ProductLocations);
        _setUp = _differentSetups < ProductLocations ? new SetupCache(Build, keepsAlive: group.IsSolved).For : Build;

        double Outcomes(DrawScope scope) =>
            group.Draws.Where(draw => draw.Scope == scope).Aggregate(1.0, (all, draw) => all * draw.Outcomes);
    }

    public string Name => _group.Name;

    public GroupSpec Spec => _group;

    public int ProductLocations => PerRepeat * _cell.Repeats;

    public bool HasRealShelf => _group.Supply.IsAskedFor;

    public double DifferentProblems => _differentSetups;

    public int LargestSteps => _grid.Steps;

    public long SetupBytesEach => Footprint.OfShelves(_cell, _group.Supply, own: null)
        + (long)(Footprint.OfSetup(_cell, _grid.Steps)
            * (_differentSetups < SetupCache.Capacity ? _differentSetups / ProductLocations : 1));

    public IEnumerable<(int Locations, int Steps)> Products =>
        Enumerable.Repeat((_group.Locations, _grid.Steps), _group.Products * _cell.Repeats);

    private int PerRepeat => _group.Products * _group.Locations;

    /// <summary>Each seed draws other products and locations under the same names, so each repeat has indices of its own.</summary>
    public ProductLocationKey KeyOf(int place)
    {
        (int product, int location) = Math.DivRem(place % PerRepeat, _group.Locations);
        int repeat = place / PerRepeat;
        return _group.KeyOf(product, location) with
        {
            ProductIndex = (_firstProductIndex * _cell.Repeats) + (repeat * _group.Products) + product,
            LocationIndex = (repeat * _mostLocations) + location,
        };
    }

    public StockGrid GridOf(int place) => _grid;

    public byte[] InputOf(int first, int count) => [];

    public PlannedProductLocation[] Open(int first, int count, byte[]? input)
    {
        var opened = new PlannedProductLocation[count];
        for (int place = 0; place < count; place++)
        {
            (ProductLocationKey key, int repeat) = (KeyOf(first + place), (first + place) / PerRepeat);
            opened[place] = new PlannedProductLocation(key, _cell.RandomOf(key, repeat), _setUp(_group.DrawnFor(_cell.Seed + repeat, key)));
        }

        return opened;
    }

    public IFleetGroup Solved() => new ModelledGroup(_cell, _group with { IsSolved = true }, _firstProductIndex);

    /// <summary>How cutting changes the demand of some product-locations, among which the worst is likely to be.</summary>
    public IEnumerable<DemandCut> Cuts(int sampled)
    {
        // A prime stride visits many products and many locations, whatever the shape of the fleet.
        ProductLocationKey[] keys =
        [
            .. Enumerable.Range(0, Math.Min(_group.Draws.Count == 0 ? 1 : PerRepeat, sampled))
                .Select(index => KeyOf((int)(index * 1_000_000_007L % PerRepeat))),
        ];

        // Models are dear to build. The busiest and the quietest are cut most, and a few others stand for a spread that is drawn too.
        int episodesLooked = Math.Clamp(MostFactors / keys.Length, 1, 1000);
        keys = [.. keys.Take(sampled * 8 / (_cell.Periods * _grid.Steps)), keys.MaxBy(PeakMean), keys.MinBy(PeakMean)];
        return keys.Distinct().Select(key => DemandCut.Of(key, Highs(key, MostFactors), factor => Build(Drawn(key), factor)));

        double[] Drawn(ProductLocationKey key) => _group.DrawnFor(_cell.Seed, key);

        double PeakMean(ProductLocationKey key) => _demand.PeakMean(Drawn(key), _cell.Periods) * Highs(key, episodesLooked)[^1].Factor;

        List<(int? Episode, double Factor)> Highs(ProductLocationKey key, int most) => _group.Movement is { } movement && _cell.Episodes > 0
            ? DemandCut.NewHighs(movement.PeakFactorOf(Drawn(key), _cell.Periods), _cell.Episodes, most)
            : [(null, 1)];
    }

    private DemandSetup Build(double[] drawn, double factor) => _demand.Build(drawn, _cell.Periods, _grid, _ => factor);

    private ProductLocationSetup Build(double[] drawn) => _cell.SetUp(_group, drawn, Build(drawn, factor: 1), _grid, _learners);
}
