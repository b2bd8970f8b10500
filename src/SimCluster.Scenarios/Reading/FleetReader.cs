namespace SimCluster.Scenarios;

/// <summary>Reads the groups of a fleet. What a group leaves out comes from the top level.</summary>
internal sealed class FleetReader(Section root, int periods)
{
    private const string DemandExample = "{type: poisson, mean: 10}", CostsExample = "{holding: 1, lost_sale: 3}";

    private bool _isTopDemandUsed;

    /// <summary>0 until a group needs a grid.</summary>
    public int GridPoints { get; private set; }

    public List<GroupSpec> Read()
    {
        List<GroupSpec> groups = DemandReader.TypeOf(root["demand"]) == "history" ? ReadHistory() : ReadModelled();
        if (GridPoints == 0 && groups.Count > 0)
        {
            root["grid_points"].Forbid("Only continuous demand and history are learned on a grid.");
        }

        return groups;
    }

    private List<GroupSpec> ReadHistory()
    {
        root["fleet"].Forbid("With history, each series in the file is a product-location.");
        ReadGridPoints();
        var parameters = new ParameterReader(periods);
        Section costs = root["costs"].Section(Keys.Costs);
        return
        [
            new GroupSpec("", 0, 0, new DemandReader(parameters).Read(root["demand"], maxStock: 0)!)
            {
                Holding = costs["holding"].Exists ? parameters.Read(costs["holding"], "holding", Bounds.Amount) : null,
                LostSale = costs["lost_sale"].Exists ? parameters.Read(costs["lost_sale"], "lost_sale", Bounds.Amount) : null,
                MaxStock = root["max_stock"].Exists ? root["max_stock"].Number(Bounds.Positive) : null,
                Grid = null,
                Draws = parameters.Draws,
            },
        ];
    }

    private List<GroupSpec> ReadModelled()
    {
        Origin origin = root.Field.Origin;
        Entry[] single = [new(origin, "products", new Scalar(origin, "1")), new(origin, "locations", new Scalar(origin, "1"))];
        Section fleet = root.Or("fleet", new MapNode(origin, single)).Section(Keys.Fleet);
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
    }

    private GroupSpec? ReadGroup(Section group, Section fleet, string name)
    {
        // A group that names a type of demand starts afresh, since the top level's keys may not suit that type.
        bool hasOwnType = DemandReader.TypeOf(group["demand"]) is not null;
        _isTopDemandUsed |= !hasOwnType;
        Field demandField = hasOwnType ? group["demand"] : Inherit(group, "demand", DemandExample);
        string? type = DemandReader.TypeOf(demandField);
        if (type == "history")
        {
            demandField.Reject("A history cannot be one group among others. Put it in the top-level demand, and remove fleet.");
            return null;
        }

        var parameters = new ParameterReader(periods);
        StockGrid? grid = ReadGrid(Inherit(group, "max_stock", "30"), type);
        DemandSpec? demand = new DemandReader(parameters).Read(demandField, grid?.Steps ?? int.MaxValue);
        Section costs = Inherit(group, "costs", CostsExample).Section(Keys.Costs);
        Parameter holding = parameters.Read(costs.Required("holding", "1"), "holding", Bounds.Amount);
        Parameter lostSale = parameters.Read(costs.Required("lost_sale", "3"), "lost_sale", Bounds.Amount);
        int products = Size("products"), locations = Size("locations");
        return demand is null ? null : new GroupSpec(name, products, locations, demand)
        {
            Holding = holding,
            LostSale = lostSale,
            MaxStock = grid?.Top,
            Grid = grid,
            Draws = parameters.Draws,
        };

        int Size(string key) => (group[key].Exists ? group[key] : fleet.Or(key, "1")).Count(Limits.ProductLocations);
    }

    private Field Inherit(Section group, string key, string example) => (group[key].Node, root[key].Node) switch
    {
        (null, _) => root.Required(key, example),
        (MapNode own, MapNode top) => group[key] with
        {
            Node = own with { Entries = [.. own.Entries.UnionBy(top.Entries, entry => entry.Key)] },
            Base = root[key],
        },
        _ => group[key],
    };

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
        Field field = root.Or("grid_points", $"{StockGrid.DefaultSteps}");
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
