namespace SimCluster.Scenarios;

/// <summary>Reads the groups of a fleet. What a group leaves out comes from the top level.</summary>
/// <param name="root">The scenario.</param>
/// <param name="periods">The periods of an episode.</param>
/// <param name="episodes">The length of the run, or 0 if that is not known yet.</param>
internal sealed class FleetReader(Section root, int periods, int episodes)
{
    private const string DemandExample = "{type: poisson, mean: 10}", CostsExample = "{holding: 1, lost_sale: 3}";

    private static readonly Bounds ServiceLevel = new(1e-6, 1 - 1e-6, "a share above 0 and below 1, such as 0.95");

    private bool _isTopDemandUsed;

    /// <summary>0 until a group needs a grid.</summary>
    public int GridPoints { get; private set; }

    /// <summary>The demand of each group as it was typed, which decides how other keys are read before the groups themselves are.</summary>
    public static Field[] PeekDemands(Section root) => root["fleet"].Child("groups") is { Node: ListNode { Items: [_, ..] items } } groups
        ? [.. items.Select(item => (groups with { Node = item }).Child("demand")).Select(own => HasOwnType(own) ? own : root["demand"])]
        : [root["demand"]];

    public List<GroupSpec> Read()
    {
        bool isOneHistory = DemandReader.TypeOf(root["demand"]) == "history" && !root["fleet"].Child("groups").Exists;
        if (isOneHistory)
        {
            root["fleet"].Forbid("With history, each series in the file is a product-location.");
        }

        Section none = (root.Field with { Node = null }).Section([]);
        List<GroupSpec> groups = isOneHistory ? [ReadGroup(none, none, "")!] : ReadFleet();
        if (GridPoints == 0 && groups.Count > 0)
        {
            root["grid_points"].Forbid("Only continuous demand and history are learned on a grid.");
        }

        if (groups.Count > 0 && !groups.Any(group => group.MayExpire))
        {
            SupplyReader.ForbidExpiry(root["costs"], root["supply"]);
        }

        return groups;
    }

    private static bool HasOwnType(Field demand) => DemandReader.TypeOf(demand) is not null;

    private List<GroupSpec> ReadFleet()
    {
        Origin origin = root.Field.Origin;
        Section fleet = (root["fleet"].Exists ? root["fleet"] : root.Or("fleet", new MapNode(origin, [One("products"), One("locations")])))
            .Section(Keys.Fleet);
        if (!fleet["groups"].Exists)
        {
            return ReadGroup(fleet["groups"].Section([]), fleet, "") is { } only ? [only] : [];
        }

        List<GroupSpec> groups = [];
        HashSet<string> names = [];
        foreach (Field item in fleet["groups"].Items("[{name: fresh, products: 20}]", Limits.Groups))
        {
            Section group = item.Section(Keys.Group);
            string? name = group.Required("name", "fresh").Text();
            if (name is not null && !names.Add(name))
            {
                group["name"].Reject($"Two groups are named {Wording.Quote(name)}. Give each its own name.");
            }

            if (item.Node is MapNode && ReadGroup(group, fleet, name ?? "") is { } spec)
            {
                groups.Add(spec);
            }
        }

        if (!_isTopDemandUsed && names.Count > 0)
        {
            root["demand"].Forbid("Every group has its own type of demand, so none uses this.");
        }

        return groups;

        Entry One(string key) => new(origin, key, new Scalar(origin, root.Field.Context.Assume($"fleet.{key}", Keys.Fleet.DefaultOf(key))));
    }

    private GroupSpec? ReadGroup(Section group, Section fleet, string name)
    {
        // A group that names a type of demand starts afresh, since the top level's keys may not suit that type.
        _isTopDemandUsed |= !HasOwnType(group["demand"]);
        Field demandField = HasOwnType(group["demand"]) ? group["demand"] : Inherit(group, "demand", DemandExample);
        string? type = DemandReader.TypeOf(demandField);

        // A history's own files give its product-locations, and may give their costs and caps.
        bool isHistory = type == "history";
        var parameters = new ParameterReader(periods);
        Field maxStock = Inherit(group, "max_stock", example: null);
        StockGrid? grid = isHistory ? ReadHistoryGrids(group) : ReadGrid(maxStock, type);
        DemandSpec? demand = new DemandReader(parameters, episodes).Read(demandField, grid?.Steps ?? int.MaxValue);
        Section costs = Inherit(group, "costs", isHistory ? null : CostsExample).Section(Keys.Costs);
        bool hasServiceLevel = UsesServiceLevel(group["costs"], costs);
        Field warehouse = Inherit(group, "warehouse", example: null);
        var supply = new SupplyReader(parameters, isInWholeItems: demand is CountDemand or TableDemand);
        var spec = new GroupSpec(name, isHistory ? 0 : Size("products"), isHistory ? 0 : Size("locations"), demand!)
        {
            Holding = Cost("holding", "1", Bounds.Amount),
            LostSale = hasServiceLevel ? null : Cost("lost_sale", "3", Bounds.Amount),
            ServiceLevel = hasServiceLevel ? Cost("service_level", "0.95", ServiceLevel) : null,
            Supply = supply.Read(
                Inherit(group, "supply", example: null), costs, hasCostFile: demand is HistorySpec { CostFile: not null },
                warehouse.Exists),
            Warehouse = warehouse.Exists ? supply.ReadWarehouse(warehouse.Section(Keys.Warehouse)) : null,
            Opens = parameters.ReadOne(group["opens"], "opens", MovementReader.Episode(episodes)),
            MaxStock = isHistory && maxStock.Exists ? maxStock.Number(Bounds.Positive) : grid?.Top,
            Grid = grid,
            Draws = parameters.Draws,
        };
        if (hasServiceLevel && spec.Holding?.Least == 0)
        {
            costs["service_level"].Reject("It weighs a lost sale against the holding cost, which is 0. Raise holding, or give lost_sale.");
        }

        if (!spec.MayExpire)
        {
            SupplyReader.ForbidExpiry(group["costs"], group["supply"]);
        }

        return demand is null ? null : spec;

        int Size(string key) => (group[key].Exists ? group[key] : fleet.OrDefault(key)).Count(Limits.ProductLocations);

        Parameter? Cost(string key, string example, Bounds bounds) =>
            isHistory && !costs[key].Exists ? null : parameters.Read(costs.Required(key, example), key, bounds);
    }

    /// <summary>Of lost_sale and service_level, a group's own wins over the top level's.</summary>
    private bool UsesServiceLevel(Field own, Section merged)
    {
        foreach (Field costs in new[] { own, root["costs"] }.Where(costs => costs.Child("lost_sale").Exists))
        {
            costs.Child("service_level").Forbid("It stands in place of lost_sale, so give only one of the two.");
        }

        return merged["service_level"].Exists && !own.Child("lost_sale").Exists;
    }

    /// <summary>With no example, the key may be absent at both levels.</summary>
    private Field Inherit(Section group, string key, string? example) => (group[key].Node, root[key].Node) switch
    {
        (null, _) => example is null ? root[key] : root.Required(key, example),
        (MapNode own, MapNode top) => group[key] with
        {
            Node = own with { Entries = [.. own.Entries.UnionBy(top.Entries, entry => entry.Key)] },
            Base = root[key],
        },
        _ => group[key],
    };

    /// <summary>Each series gets a grid of its own once the file has been read, so the group has none.</summary>
    private StockGrid? ReadHistoryGrids(Section group)
    {
        Array.ForEach(["products", "locations"], key => group[key].Forbid("With history, each series in the file is a product-location."));
        ReadGridPoints();
        return null;
    }

    private StockGrid? ReadGrid(Field maxStock, string? type)
    {
        if (DemandReader.IsContinuous(type))
        {
            double top = maxStock.Number(Bounds.Positive);
            return ReadGridPoints() > 0 && top > 0 ? StockGrid.Even(top, GridPoints) : null;
        }

        if (!Keys.DemandTypes.Contains(type))
        {
            // There is no telling whether a fraction is a mistake.
            maxStock.Number(Bounds.Positive);
            return null;
        }

        int steps = maxStock.Count(Limits.MaxStock);
        CheckSolveWork(maxStock, steps);
        return steps > 0 ? StockGrid.Whole(steps) : null;
    }

    private int ReadGridPoints()
    {
        Field field = root.OrDefault("grid_points");
        int points = field.Count(Limits.MaxStock);
        CheckSolveWork(field, points);
        GridPoints = Math.Max(points, 1);
        return points;
    }

    private void CheckSolveWork(Field field, int steps)
    {
        if ((double)periods * steps * steps > Limits.SolveWork)
        {
            int most = (int)Math.Sqrt(Limits.SolveWork / periods);
            field.Reject($"With {periods} periods it can be at most {most}. Count in packs, or use fewer periods.");
        }
    }
}
