using System.Diagnostics;

namespace SimCluster.Runs;

/// <summary>
/// One learner's networks among some product-locations with real shelves: one for each product with a warehouse, and otherwise one for all.
/// It needs no grains. A product's shops must be next to each other, as they are in a shard.
/// </summary>
internal sealed class Networks
{
    private readonly double[] _demand;

    public Networks(IReadOnlyList<PlannedProductLocation> planned, int learner, Func<int, ProductLocation> memberAt)
        : this(planned, learner, place => (ShelfPlayer)memberAt(place).PlayerOf(learner))
    {
    }

    public Networks(IReadOnlyList<PlannedProductLocation> planned, int learner, Func<int, ShelfPlayer> playerAt)
    {
        All = [.. PlacesIn(planned).Select(places => (NetworkOf(places.Start.Value, places.End.Value), places))];
        _demand = new double[planned.Count * planned[0].Setup.Periods];

        Network NetworkOf(int first, int end)
        {
            (_, RandomSource random, ProductLocationSetup setup) = planned[first];
            Shop[] shops = [.. Enumerable.Range(first, end - first).Select(place =>
                new Shop(playerAt(place), planned[place].Setup.Grid.Step, planned[place].Setup.Opens))];
            return new Network(shops, setup.Periods, setup.Warehouse is { } own
                ? new Warehouse(own, WarehouseRules.For(setup.Learners[learner].Settings, shops, own), random.For("warehouse"))
                : null);
        }
    }

    /// <summary>Each with the places of its shops among the product-locations.</summary>
    public (Network Network, Range Places)[] All { get; }

    private int Count => All[^1].Places.End.Value;

    /// <summary>The places of each network's shops.</summary>
    public static IEnumerable<Range> PlacesIn(IReadOnlyList<PlannedProductLocation> planned)
    {
        for (int first = 0, end = 1; first < planned.Count; end++)
        {
            if (end == planned.Count || !AreTogether(planned[first], planned[end]))
            {
                yield return first..end;
                first = end;
            }
        }
    }

    /// <summary>Takes each product-location's demand for the next episode.</summary>
    public void SetDemand(Func<int, ReadOnlyMemory<double>> demandOf)
    {
        for (int place = 0, count = Count; place < count; place++)
        {
            ReadOnlySpan<double> own = demandOf(place).Span;
            for (int period = 0, index = place; index < _demand.Length; period++, index += count)
            {
                _demand[index] = own[period];
            }
        }
    }

    /// <summary>That of all the product-locations in one period.</summary>
    public ReadOnlySpan<double> DemandIn(int period) => _demand.AsSpan(period * Count, Count);

    /// <summary>Plays the periods of an episode, with every decision the learner's own.</summary>
    public void Play(int episode, Func<int, ReadOnlyMemory<double>> demandOf)
    {
        SetDemand(demandOf);
        foreach ((Network network, Range places) in All)
        {
            long started = Stopwatch.GetTimestamp();
            for (int period = 0; period < _demand.Length / Count; period++)
            {
                network.Play(episode, period, DemandIn(period)[places]);
            }

            long each = (Stopwatch.GetTimestamp() - started) / network.Shops.Length;
            foreach (Shop shop in network.Shops)
            {
                shop.Player.TimeInNetwork = each;
            }
        }
    }

    /// <summary>The warehouses. Each shop is saved with its product-location.</summary>
    public void Save(BinaryWriter writer) => Array.ForEach(All, one => one.Network.Warehouse?.Save(writer));

    public void Load(BinaryReader reader) => Array.ForEach(All, one => one.Network.Warehouse?.Load(reader));

    /// <summary>A recorded series has the same key under each seed, so the first shop's key coming again starts the next repeat.</summary>
    private static bool AreTogether(PlannedProductLocation first, PlannedProductLocation other) => first.Setup.Warehouse is null
        ? other.Setup.Warehouse is null
        : other.Key.ProductIndex == first.Key.ProductIndex && other.Key != first.Key;
}
