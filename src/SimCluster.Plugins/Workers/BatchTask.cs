using System.Text.Json;

namespace SimCluster.Plugins;

/// <summary>What a learner knows of its batch before the first episode. Each list has a row for each product-location.</summary>
internal sealed class BatchTask : SupplyTask
{
    private static readonly SupplyTerms PapersShelf = new();

    private readonly IReadOnlyList<PlannedProductLocation> _members;
    private readonly NamedLearner _learner;

    internal BatchTask(IReadOnlyList<PlannedProductLocation> members, int learner)
        : base([.. members.Select(member => member.Setup.Supply ?? PapersShelf)], members[0].Setup.Periods) =>
        (_members, _learner) = (members, members[0].Setup.Learners[learner]);

    public int Size => _members.Count;

    public int Periods => _members[0].Setup.Periods;

    public int Episodes => _members[0].Setup.Episodes;

    public IEnumerable<string> Products => _members.Select(member => member.Key.Product);

    public IEnumerable<string> Locations => _members.Select(member => member.Key.Location);

    public JsonElement Options => JsonElement.Parse(_learner.Settings.Options);

    /// <summary>They have 31 bits, which every language takes as a seed.</summary>
    public IEnumerable<int> Seeds => _members.Select(member => (int)(member.Random.For("learner").For(_learner.Name).Bits(0, 0) >> 33));

    public IEnumerable<int> MaxStock => _members.Select(member => member.Setup.StepsForUsers);

    public IEnumerable<double> Step => _members.Select(member => member.Setup.Grid.Step);

    public IEnumerable<double[]> Holding => _members.Select(member => member.Setup.Problem.Costs.Holding.ToArray());

    public IEnumerable<double[]> LostSale => _members.Select(member => member.Setup.Problem.Costs.LostSale.ToArray());

    public bool HasSupply => _members.Any(member => member.Setup.Supply is not null);

    public IEnumerable<int> PackSize => _members.Select(member => member.Setup.Supply?.PackSize ?? 1);

    public WarehousesTask? Warehouses => _members[0].Setup.Warehouse is null ? null : new(_members, [.. Networks.PlacesIn(_members)]);
}

/// <summary>What it knows of their warehouses, in the user's units. Each list but the first has a row for each warehouse.</summary>
internal sealed class WarehousesTask : SupplyTask
{
    private readonly Range[] _places;
    private readonly ShelfRules[] _rules;

    internal WarehousesTask(IReadOnlyList<PlannedProductLocation> members, Range[] places)
        : base([.. places.Select(shops => members[shops.Start].Setup.Warehouse!.Rules.Terms)], members[0].Setup.Periods) =>
        (_places, _rules) = (places, [.. places.Select(shops => members[shops.Start].Setup.Warehouse!.Rules)]);

    /// <summary>The row of each product-location's warehouse.</summary>
    public IEnumerable<int> Of => _places.SelectMany((shops, row) => Enumerable.Repeat(row, shops.End.Value - shops.Start.Value));

    public int Size => _rules.Length;

    public IEnumerable<double[]> Holding => _rules.Select(rules => rules.Costs.Holding.ToArray());

    public IEnumerable<double> PackSize => _rules.Select(rules => rules.Pack);
}

/// <summary>The terms of some shelves' suppliers.</summary>
internal abstract class SupplyTask(SupplyTerms[] all, int periods)
{
    public IEnumerable<int> LeadTime => all.Select(terms => terms.LeadTime);

    public IEnumerable<bool[]> OrderPeriods => all.Select(terms => Enumerable.Range(0, periods).Select(terms.OrdersIn).ToArray());

    public IEnumerable<int> MinOrder => all.Select(terms => terms.MinOrder);

    /// <summary>Every row is as long as the longest.</summary>
    public IEnumerable<double[]> Late
    {
        get
        {
            int longest = all.Max(terms => terms.Late.Longest);
            return all.Select(double[] (terms) => [.. terms.Late.Chances, .. new double[longest - terms.Late.Longest]]);
        }
    }

    public IEnumerable<double> ShortChance => all.Select(terms => terms.Short.Chance);

    public IEnumerable<double> ShortShare => all.Select(terms => terms.Short.Chance > 0 ? terms.Short.Share : 1);

    public IEnumerable<int?> Capacity => all.Select(terms => terms.Capacity);

    public IEnumerable<int?> ShelfLife => all.Select(terms => terms.ShelfLife);

    public IEnumerable<bool> SellsNewestFirst => all.Select(terms => terms.SellsNewestFirst);

    public IEnumerable<double> OrderCost => all.Select(terms => terms.OrderCost);

    public IEnumerable<double> WasteCost => all.Select(terms => terms.WasteCost);
}
