using SimCluster.Scenarios;

namespace SimCluster.Plugins;

/// <summary>
/// The product-locations of an environment. The agent orders for those with a seat. A single seat behind a warehouse needs its product's
/// other shops to be played too.
/// </summary>
internal sealed class EnvironmentPlan
{
    private const long MostValues = 1 << 27;

    private readonly string _path;
    private readonly CellSpec _cell;
    private readonly (PlannedProductLocation Member, int Repeat)[] _played;

    /// <param name="plan">Read with <see cref="Overrides"/>.</param>
    /// <param name="path">The scenario's, for messages.</param>
    /// <param name="only">The place of the one product-location that has a seat, or null if all do.</param>
    public EnvironmentPlan(RunPlan plan, string path, int? only)
    {
        if (plan.Cells.Count > 1)
        {
            throw new BadInputException(
                path, $"It sweeps {string.Join(", ", plan.SweptKeys)}, and an environment plays one cell. Give each a value in settings.");
        }

        if (only < 0 || only >= plan.ProductLocations)
        {
            throw new BadInputException(path, $"There is no product-location {only}. Give an index from 0 to {plan.ProductLocations - 1}.");
        }

        (_path, _cell) = (path, plan.Source.SpecOf(plan.Cells[0]));
        CheckSize(only is null ? plan.ProductLocations : 1, columns: 0);
        (_played, FirstSeat) = only is { } place ? Around(plan, place) : ([.. plan.Shards.SelectMany(shard => Open(plan, shard))], 0);
        Seats = [.. _played.Skip(FirstSeat).Take(only is null ? Played : 1).Select(one => one.Member)];
        if (Seats.Any(seat => seat.Setup.Supply is null))
        {
            throw new BadInputException(
                path, "An environment needs a real shelf, on which stock stays until it is sold. Add supply: {lead_time: 1}.");
        }
    }

    public IReadOnlyList<PlannedProductLocation> Seats { get; }

    /// <summary>The first seat's place among those that are played.</summary>
    public int FirstSeat { get; }

    public int Played => _played.Length;

    /// <summary>One learner takes the place of the scenario's, to run what the agent does not. Keys that name the others go too.</summary>
    public static string[] Overrides => ["learners=[{algorithm: moving-average}]", "thresholds=null", "record=null"];

    /// <summary>If set, each warehouse orders up to this, as for the learner named fixed.</summary>
    public double? WarehouseLevel
    {
        get;
        init => field = value is null ? null
            : !(value >= 0 && value <= Warehouse.LargestQuantity) ? throw new BadInputException("warehouse_level", "Give 0 or more.")
            : Seats.All(seat => seat.Setup.Warehouse is null)
                ? throw new BadInputException(_path, "It has no warehouse. Remove warehouse_level.")
            : value;
    }

    /// <summary>The same shops, with the luck of another seed.</summary>
    public PlannedProductLocation[] MembersUnder(long seed)
    {
        CellSpec cell = _cell with { Seed = seed };
        return Array.ConvertAll(_played, one => new PlannedProductLocation(
            one.Member.Key, cell.RandomOf(one.Member.Key, one.Repeat), WithWarehouseLevel(one.Member.Setup)));
    }

    public void CheckSize(int columns) => CheckSize(Played, columns);

    private static (PlannedProductLocation Member, int Repeat)[] Open(RunPlan plan, ShardPlan shard) =>
    [
        .. plan.Source.Open(shard, input: null)
            .Select((member, place) => (member, (shard.First + place) / (shard.Group.ProductLocations / plan.Repeats))),
    ];

    private static ((PlannedProductLocation, int)[] Played, int Seat) Around(RunPlan plan, int place)
    {
        int shard = 0;
        for (; place >= plan.Shards[shard].ProductLocations; shard++)
        {
            place -= plan.Shards[shard].ProductLocations;
        }

        (PlannedProductLocation Member, int Repeat)[] all = Open(plan, plan.Shards[shard]);
        Range played = all[place].Member.Setup.Warehouse is null
            ? place..(place + 1)
            : Networks.PlacesIn([.. all.Select(one => one.Member)]).First(shops => place < shops.End.Value);
        return (all[played], place - played.Start.Value);
    }

    private void CheckSize(long shops, int columns)
    {
        long most = MostValues / Math.Max(Math.Max(columns, _cell.Periods), 128);
        if (shops > most)
        {
            throw new BadInputException(_path, $"It has {shops:N0} product-locations, and its environment can hold {most:N0}. Use fewer.");
        }
    }

    private ProductLocationSetup WithWarehouseLevel(ProductLocationSetup setup) => WarehouseLevel is not { } level ? setup : setup with
    {
        Learners =
        [
            setup.Learners[0] with
            {
                Settings = setup.Learners[0].Settings with { WarehouseLevels = [.. Enumerable.Repeat(level, setup.Periods)] },
            },
        ],
    };
}
