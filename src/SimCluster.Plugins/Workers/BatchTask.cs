using System.Text.Json;

namespace SimCluster.Plugins;

/// <summary>What a learner knows of its batch before the first episode. Each list has a row for each product-location.</summary>
internal sealed class BatchTask
{
    private static readonly SupplyTerms PapersShelf = new();

    private readonly IReadOnlyList<PlannedProductLocation> _members;
    private readonly NamedLearner _learner;

    internal BatchTask(IReadOnlyList<PlannedProductLocation> members, int learner) =>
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

    public IEnumerable<int> LeadTime => Terms.Select(terms => terms.LeadTime);

    public IEnumerable<bool[]> OrderPeriods => Terms.Select(terms => Enumerable.Range(0, Periods).Select(terms.OrdersIn).ToArray());

    public IEnumerable<int> PackSize => Terms.Select(terms => terms.PackSize);

    public IEnumerable<int> MinOrder => Terms.Select(terms => terms.MinOrder);

    /// <summary>Every row is as long as the longest.</summary>
    public IEnumerable<double[]> Late => Terms.Max(terms => terms.Late.Longest) is var longest
        ? Terms.Select(double[] (terms) => [.. terms.Late.Chances, .. new double[longest - terms.Late.Longest]])
        : [];

    public IEnumerable<double> ShortChance => Terms.Select(terms => terms.Short.Chance);

    public IEnumerable<double> ShortShare => Terms.Select(terms => terms.Short.Chance > 0 ? terms.Short.Share : 1);

    public IEnumerable<int?> Capacity => Terms.Select(terms => terms.Capacity);

    public IEnumerable<int?> ShelfLife => Terms.Select(terms => terms.ShelfLife);

    public IEnumerable<bool> SellsNewestFirst => Terms.Select(terms => terms.SellsNewestFirst);

    public IEnumerable<double> OrderCost => Terms.Select(terms => terms.OrderCost);

    public IEnumerable<double> WasteCost => Terms.Select(terms => terms.WasteCost);

    private IEnumerable<SupplyTerms> Terms => _members.Select(member => member.Setup.Supply ?? PapersShelf);
}
