using static SimCluster.Scenarios.Shape;

namespace SimCluster.Scenarios;

/// <summary>
/// Every key of a scenario. A new one is an entry here and a line in its reader. SchemaTests says how to write the schema and the reference
/// again. This part has the run, its fleet and its shelves.
/// </summary>
internal static partial class Keys
{
    /// <summary>These belong to the run, so they cannot differ between a sweep's cells.</summary>
    public static readonly string[] NotSwept = ["$schema", "name", "tags", "repeats", "sweep", "clock", "thresholds", "record"];

    public static readonly string[] Issues = ["fifo", "lifo"];

    public static readonly KeySet Scenario = new(
        "scenario", "A fleet of product-locations, their demand and costs, and the learners to compare on them.",
        new("$schema", Text, "Where an editor finds the schema. SimCluster ignores it."),
        new("name", Name, "The run's name.") { Otherwise = "The file's name" },
        new("tags", TagMap, "Your own labels for the run, such as a team or a build. They appear in `summary.json` and the metrics."),
        new("seed", Integer, "Fixes every random number.", "1"),
        new("repeats", Whole(1, Limits.Repeats), "Plays the fleet with this many seeds, and pools them.", "1"),
        new("episodes", Whole(1, Limits.Records), "The length of the run (K in the paper). Learners update their levels after each one.")
        {
            Otherwise = "Required, unless a history or the clock's stages give it",
        },
        new("periods", Whole(1, Limits.Periods), "The periods of an episode (T). Each has its own level.") { Otherwise = "Required" },
        MaxStock,
        new("grid_points", Whole(1, Limits.MaxStock), "The number of levels above 0 for demand that is fractional or large.",
            $"{StockGrid.DefaultSteps}"),
        new("opening_stock", Amount.Or(OneOf("carry")),
            "The stock with which each episode starts, or `carry` for what the last one left. It does not enter the gap, which assumes the "
            + "worst opening stock. With `supply`, it is the stock with which the run starts.", "0"),
        new("warm_up", Whole(0, Limits.Records), "These first episodes are played and learned from, but count in no total.", "0"),
        new("fleet", Map("fleet"), "The products and the locations.") { Otherwise = "One of each" },
        new("costs", Map("costs"), "What stock, lost sales, orders and waste cost.") { Otherwise = "Required" },
        new("supply", Map("supply"), "Lead times, order days, packs and shelf life.") { Otherwise = "Any order arrives at once" },
        new("warehouse", Map("warehouse"), "A warehouse for each product, which supplies its shops.") { Otherwise = "None" },
        new("demand", Map("demand"), "What customers ask for.") { Otherwise = "Required" },
        new("logging", Map("logging"), "Makes it an [offline study](scenarios.md#offline-studies)."),
        new("learners", Map("learner").List(1, Limits.Learners), "The learners. All meet the same demand.") { Otherwise = "Required" },
        new("sweep", SweepMap, "Dotted keys, as for `--set`, with their values. One run [covers every combination](scenarios.md#sweeps)."),
        new("clock", Map("clock"), "How the run is paced."),
        new("thresholds", Map("threshold").List(least: 0), "Limits on the results. If one fails, the exit code is 3."),
        new("record", Map("record"), "Writes out the stock and sales of some product-locations."));

    public static readonly KeySet Fleet = new(
        "fleet", "Every location stocks every product. They are named P1, P2, ... and L1, L2, ...",
        new("products", FleetSize, "The number of products, in each group that does not say.", "1"),
        new("locations", FleetSize, "The number of locations, in each group that does not say.", "1"),
        new("groups", Map("group").List(1, Limits.Groups), "[Parts of the fleet](scenarios.md#groups) with their own demand or costs."));

    public static readonly KeySet Group = new(
        "group", "What a group leaves out comes from the top level. A demand with its own type takes nothing from there.",
        new("name", Name, "Its products are named NAME-1, NAME-2 and so on.") { IsRequired = true },
        new("products", FleetSize, "The number of products."),
        new("locations", FleetSize, "The number of locations. L1 is the same location in every group."),
        MaxStock,
        new("costs", Map("costs"), "Its own costs."),
        new("supply", Map("supply"), "Its own terms of supply."),
        new("warehouse", Map("warehouse"), "Its own warehouses."),
        new("demand", Map("demand"), "Its own demand."),
        new("opens", Drawn, "The first episode that it plays.") { Otherwise = "The run's first" });

    public static readonly KeySet Costs = new(
        "costs", "They are all in one currency of your choice. A history's files may give them instead.",
        new("holding", ByPeriod, "The cost of an item that is left at the end of a period.") { Otherwise = "Required" },
        new("lost_sale", ByPeriod, "The cost of an item that a customer did not get.") { Otherwise = "This or `service_level`" },
        new("service_level", ByPeriod.And("""{"exclusiveMaximum": 1}"""),
            "[In place of `lost_sale`](scenarios.md#a-service-level-in-place-of-a-cost): the share of periods, below 1, in which no "
            + "customer should be turned away."),
        new("order", Drawn, "The cost of placing an order, whatever its size. Above 0, it makes the shelf a real one.")
        {
            Otherwise = "None",
        },
        new("waste", Drawn, "The cost of an item that expires, which may be 0.") { Otherwise = "Required with a `shelf_life`" });

    public static readonly KeySet Supply = new(
        "supply", "It makes the shelf [a real one](simulate-a-chain.md), whose stock and orders carry over from one episode to the next.",
        new("lead_time", Drawn, $"The periods from an order to its arrival, up to {SeriesSupply.MostPeriods}.") { Otherwise = "None" },
        new("late", AnyList.Or(Map("choice")),
            $"The chances that an order comes 0, 1, 2 and up to {Delays.MostPeriods} periods after its lead time. They add up to 1.")
        {
            Otherwise = "Always on time",
        },
        new("short", Map("short"), "How often a delivery brings only a part of its order.") { Otherwise = "Always in full" },
        new("order_periods", Integer.Or(AnyList).Or(Map("choice")), "The periods of an episode in which you can order.")
        {
            Otherwise = "All",
        },
        new("pack_size", Drawn, "Orders are rounded up to a multiple of this. It may be a fraction where demand is.") { Otherwise = "1" },
        new("min_order", Drawn, "An order is 0, or at least this.") { Otherwise = "None" },
        new("capacity", Drawn, "The most that may be on the shelf and on order together.") { Otherwise = "No limit" },
        new("shelf_life", Drawn,
            $"The periods that an item can spend on the shelf, counting the one in which it arrives, up to {SeriesSupply.MostPeriods}.")
        {
            Otherwise = "Nothing expires",
        },
        new("issue", OneOf(Issues).Or(Map("choice")), "With `fifo` the oldest stock sells first, and with `lifo` the newest.", "fifo"));

    public static readonly KeySet Warehouse = new(
        "warehouse",
        "These are the terms of its own supplier, and its costs. `supply` then has the terms from the warehouse to a shop.",
        [
            new("lead_time", Drawn, $"The periods from an order to its arrival, from 1 to {SeriesSupply.MostPeriods}.")
            {
                Otherwise = "Required",
            },
            new("holding", ByPeriod, "The cost of an item that is left in it at the end of a period.") { Otherwise = "Required" },
            new("order", Drawn, "The cost of placing an order, whatever its size.") { Otherwise = "None" },
            new("waste", Drawn, "The cost of an item that expires in it.") { Otherwise = "Required with a `shelf_life`" },
            new("opening_stock", Drawn, "The stock with which the run starts.", "0"),
            .. Supply.All.Skip(1).Select(key => key with { Meaning = "As in `supply`." }),
        ]);

    public static readonly KeySet Short = new(
        "short", "The rest of a short delivery is cancelled.",
        new("chance", Drawn, "The chance that a delivery is short, from 0 to 1.") { Otherwise = "Required" },
        new("share", Drawn, "The share of the order that it then brings, from 0 to 1. It is rounded down to whole packs.")
        {
            Otherwise = "Required",
        });

    /// <summary>In the order of the reference.</summary>
    public static IEnumerable<KeySet> AllSets =>
    [
        Scenario, Fleet, Group, Costs, Supply, Warehouse, Short, Demand, Season, Year, Shift, Promotions, Distribution, LogNormal, Choice,
        Learner, Confidence, Logging, Range, Clock, Stage, Threshold, Record,
    ];

    private static Key MaxStock => new(
        "max_stock", Positive,
        "[The highest demand of a period](scenarios.md#the-highest-demand-and-level) (M). Without `supply`, it is also the highest level.")
    {
        Otherwise = "High enough to cut nothing",
    };

    private static Shape FleetSize => Whole(1, Limits.ProductLocations);

    private static Shape TagMap => new(
        $$"""{"type": "object", "maxProperties": {{Limits.Tags}}, "additionalProperties": {"type": ["string", "number", "boolean"]} }""",
        "Names with a value each");

    private static Shape SweepMap => new(
        $$"""{"type": "object", "additionalProperties": {{AnyList.Or(Map("range")).Json}} }""",
        "A list or a [range](#keys-of-range) for each key");
}
