using static SimCluster.Scenarios.Shape;

namespace SimCluster.Scenarios;

/// <summary>The keys that say how a scenario is swept, paced, judged and recorded.</summary>
internal static partial class Keys
{
    public static readonly KeySet Range = new(
        "range", "The values of a key that is [swept](scenarios.md#sweeps).",
        new("from", Number, "The first value."),
        new("to", Number, "The last value."),
        new("step", Number, "The distance between two values."),
        new("count", Whole(2, Limits.Cells), "The number of values, in place of `step`."),
        new("log", Flag, "With `count`, each value is the same multiple of the one before, rounded for a key that takes whole numbers."),
        new("values", AnyList, "A plain list in place of a range, for use beside `with`."),
        new("with", Text, "A key that is swept above. The two change together, so they need equally many values."));

    public static readonly KeySet Clock = new(
        "clock", "How the run is [paced](scenarios.md#pace-and-thresholds). It changes no result.",
        new("episodes_per_tick", Whole(1, Limits.Records), "The episodes that the whole fleet plays in one tick.") { Otherwise = Chosen },
        new("tick_interval", Duration, "The time from one tick to the next.") { Otherwise = "No pause" },
        new("checkpoint_interval", Duration, "The time between checkpoints.") { Otherwise = Chosen },
        new("stages", Map("stage").List(1, Limits.Stages), "Paces that follow each other, in place of `tick_interval`."));

    public static readonly KeySet Stage = new(
        "stage", "A part of a load test.",
        new("name", Name, "Its name in the results and in thresholds.") { Otherwise = "stage-1, stage-2 and so on" },
        new("ticks_per_second", Positive.And("""{"maximum": 1000000}"""), "The pace that is asked for.") { IsRequired = true },
        new("duration", Duration, "How long the stage lasts.") { IsRequired = true },
        new("ramp", Flag, "Whether the pace goes evenly from that of the stage before, or from 0, to this one."));

    public static readonly KeySet Threshold = new(
        "threshold", "A limit on a figure. The exit code is 3 if the figure is outside it or missing.",
        new("learner", Name, "The learner. In a sweep the threshold must hold in every cell.") { Otherwise = "It judges performance" },
        new("metric", Metrics,
            "One of a learner's figures in [summary.json](commands.md#summaryjson), or without `learner` a figure under `performance`. "
            + "With `learner` it may also be the time of a decision, such as `decision_p99_seconds`.")
        {
            IsRequired = true,
        },
        new("min", Number, "The lowest value that passes."),
        new("max", Number, "The highest value that passes."),
        new("group", Name, "The one group of the fleet on which to judge the learner."),
        new("stage", Name, "The one stage in which to judge ticks, pace or response time."),
        new("abort", Flag, "Whether to end the run as soon as this can no longer hold. The outputs then cover the episodes played."))
    {
        Rules = """{"anyOf": [{"required": ["min"]}, {"required": ["max"]}]}""",
    };

    public static readonly KeySet Record = new(
        "record", "The product-locations whose stock and sales are [written out](scenarios.md#recording).",
        new("products", Name.Or(Name.List()), "Their products.") { Otherwise = "All" },
        new("locations", Name.Or(Name.List()), "Their locations.") { Otherwise = "All" },
        new("first", Whole(1, Limits.RecordedProductLocations), "Only the first so many of them, in each cell."))
    {
        Rules = """{"minProperties": 1}""",
    };

    private const string Chosen = "SimCluster chooses";

    private static Shape Metrics =>
        OneOf(SummaryMetrics.WithLearner.Concat(SummaryMetrics.OfPerformance).Select(metric => metric.Name)) with { Words = "A name" };
}
