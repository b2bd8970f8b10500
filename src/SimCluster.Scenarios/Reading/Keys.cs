namespace SimCluster.Scenarios;

/// <summary>The keys of each part of a scenario. A test holds the JSON Schema to these.</summary>
internal static class Keys
{
    public static readonly string[] Scenario =
    [
        "$schema", "name", "tags", "seed", "repeats", "episodes", "periods", "max_stock", "grid_points", "opening_stock", "warm_up",
        "fleet", "costs", "supply", "demand", "logging", "learners", "sweep", "clock", "thresholds", "record",
    ];

    public static readonly string[] Fleet = ["products", "locations", "groups"];
    public static readonly string[] Group = ["name", "products", "locations", "max_stock", "costs", "supply", "demand", "opens"];
    public static readonly string[] Costs = ["holding", "lost_sale", "service_level", "order", "waste"];
    public static readonly string[] Supply = ["lead_time", "order_periods", "pack_size", "capacity", "shelf_life", "issue"];
    public static readonly string[] Year = ["episodes", "amplitude", "phase", "factors"];
    public static readonly string[] Shift = ["episode", "factor"];
    public static readonly string[] Promotions = ["chance", "episodes", "lift", "per"];
    public static readonly string[] Choice = ["choice", "weights", "per"];
    public static readonly string[] Season = ["amplitude", "phase", "factors"];
    public static readonly string[] Distribution = ["uniform", "lognormal", "choice", "weights", "per", "multiply"];
    public static readonly string[] LogNormal = ["median", "sigma"];

    public static readonly string[] Learner =
    [
        "name", "algorithm", "estimator", "delta", "confidence", "gamma", "levels", "reorder_points", "levels_file", "levels_of",
        "window", "safety", "memory", "share", "share_every", "guess", "draws", "options",
    ];

    public static readonly string[] Confidence = ["c1", "c2"];
    public static readonly string[] Logging = ["type", "up_to", "levels", "chance_of_max_stock"];
    public static readonly string[] Clock = ["episodes_per_tick", "tick_interval", "checkpoint_interval", "stages"];
    public static readonly string[] Stage = ["name", "ticks_per_second", "duration", "ramp"];
    public static readonly string[] Range = ["from", "to", "step", "count", "log", "values", "with"];
    public static readonly string[] Threshold = ["learner", "metric", "min", "max", "group", "stage", "abort"];
    public static readonly string[] Record = ["products", "locations", "first"];

    public static readonly string[] DemandTypes = ["poisson", "negative-binomial", "table", "gamma", "lognormal", "normal", "history"];
    public static readonly string[] HistoryModes = ["replay", "resample"];
    public static readonly string[] Draws = ["exact", "quick"];
    public static readonly string[] Issues = ["fifo", "lifo"];
    public static readonly string[] LoggingTypes = ["uniform", "fixed", "optimal"];

    /// <summary>In the order of the enum.</summary>
    public static readonly string[] Estimators = ["period-wise", "aggregated", "adaptive"];

    /// <inheritdoc cref="Estimators"/>
    public static readonly string[] Sharings = ["none", "product", "fleet"];

    /// <inheritdoc cref="Estimators"/>
    public static readonly string[] Scopes = ["product", "location", "product-location"];

    /// <summary>These belong to the run, so they cannot differ between a sweep's cells.</summary>
    public static readonly string[] NotSwept = ["$schema", "name", "tags", "repeats", "sweep", "clock", "thresholds", "record"];

    public static readonly string[] Movement = ["trend", "year", "shifts", "promotions"];

    public static readonly string[] Demand = [.. DemandTypes.SelectMany(OfDemand).Distinct()];

    public static string[] OfDemand(string type) => type switch
    {
        "poisson" => ["type", "mean", "season", .. Movement],
        "negative-binomial" => ["type", "mean", "dispersion", "season", .. Movement],
        "table" => ["type", "values", "probabilities"],
        "history" => ["type", "file", "mode", .. SalesOptions.All.Select(option => option.Key)],
        _ => ["type", "mean", "sd", "cv", "season", .. Movement],
    };
}
