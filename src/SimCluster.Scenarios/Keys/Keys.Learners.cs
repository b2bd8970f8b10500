using static SimCluster.Scenarios.Shape;

namespace SimCluster.Scenarios;

/// <summary>The keys of learners, and of the policy that makes an offline study's log.</summary>
internal static partial class Keys
{
    public static readonly string[] Draws = ["exact", "quick"];
    public static readonly string[] LoggingTypes = ["uniform", "fixed", "optimal"];

    /// <summary>In the order of the enum.</summary>
    public static readonly string[] Estimators = ["period-wise", "aggregated", "adaptive"];

    /// <inheritdoc cref="Estimators"/>
    public static readonly string[] Sharings = ["none", "product", "fleet"];

    private static readonly LearnerSettings Usual = new(Algorithm: "");

    public static readonly KeySet Learner = new(
        "learner", "An [algorithm](compare-learners.md) with its settings. A key that the algorithm does not read is refused.",
        new("name", Name, "Its name in the results. The name also decides its random numbers.") { Otherwise = "The algorithm" },
        new("algorithm", Text, "How it chooses levels, such as `forecast`, `thompson` or `dp-lcb`.") { Otherwise = "Required" },
        new("estimator", OneOf(Estimators), "Whether it learns each period alone, treats them as alike, or lets the records decide.")
        {
            Otherwise = "`adaptive` for `thompson` and `kaplan-meier`, which alone have it, and otherwise `period-wise`",
        },
        new Key("delta", Positive.And("""{"exclusiveMaximum": 1}"""), "The chance, which you accept, that the safety margin is too small.",
            $"{Usual.Delta}").For("dp-lcb", "dp-ucb"),
        new Key("confidence", OneOf("practical", "theory", "tight").Or(Map("confidence")),
            "The safety margin. We recommend [`tight`](paper.md#a-tight-safety-margin). The paper's has two constants, "
            + "which are 1 and 1 in its experiments (`practical`), and 8 and 24 in its proofs (`theory`).", "practical")
            .For("dp-lcb", "dp-ucb"),
        new Key("gamma", Positive, "The size of its steps.", $"{Usual.Gamma}").For("gradient"),
        new Key("draws", OneOf(Draws), "How it makes its [random draws](compare-learners.md#algorithms).") { Otherwise = "`quick`" }
            .For("thompson"),
        new Key("levels", Levels, "The stock to order up to.") { Otherwise = "This or `levels_file`" }.For("fixed"),
        new Key("reorder_points", Levels, "It orders only when the stock and the open orders are at or below this.")
        {
            Otherwise = "The levels",
        }.For("fixed"),
        new Key("warehouse_level", Levels, "A warehouse orders up to this, counting all stock and open orders of its shops too.")
        {
            Otherwise = "`fixed` needs it, and your own learner's warehouse orders as that of `moving-average` does",
        }.For("fixed", "external"),
        new Key("levels_file", Text, "[A file](scenarios.md#learners) with each product-location's levels and reorder points.")
            .For("fixed"),
        new Key("levels_of", Name, "Whose levels to take, if the file has those of several learners.")
        {
            Otherwise = "The one with this learner's name",
        }.For("fixed"),
        new Key("window", Whole(1, MovingAverageLearner.LongestWindow), "The episodes that it looks back over.", $"{Usual.Window}")
            .For("moving-average"),
        new Key("safety", Between(0, 100), "Its safety stock, in standard deviations.", $"{Usual.Safety}").For("moving-average"),
        new Key("guess", Positive, "The mean demand of a period to expect before any record.")
        {
            Otherwise = "It [starts](compare-learners.md#how-a-learner-starts) like the others",
        }.For("forecast"),
        new("memory", Whole(2, Limits.Records), "The most episodes that it [remembers](simulate-a-chain.md#forgetting).")
        {
            Otherwise = "All",
        },
        new("share", OneOf(Sharings), "Which [other shops](simulate-a-chain.md#sharing) it also learns from.")
        {
            Otherwise = "`product` for `forecast`, unless the study is offline, and otherwise `none`",
        },
        new("share_every", Whole(1, Limits.Records), "The episodes from one sharing to the next.", "1"),
        new("options", new("""{"type": "object"}""", "Any keys and values"),
            "Whatever [your own policy](your-own-learner.md) or [plug-in](your-own-learner.md#a-plug-in) reads."));

    public static readonly KeySet Confidence = new(
        "confidence", "The constants of the paper's radius, which is `c1` × √(F (1 − F) L / n) + `c2` × L / n.",
        new("c1", Amount, "The weight of the variance term.", $"{Usual.Confidence.C1}"),
        new("c2", Amount, "The weight of the 1 / n term.", $"{Usual.Confidence.C2}"));

    public static readonly KeySet Logging = new(
        "logging", "The policy that collects the log of an [offline study](scenarios.md#offline-studies).",
        new("type", OneOf(LoggingTypes), "How each period's level is chosen.") { Otherwise = "Required" },
        new Key("up_to", Amount, "The highest level.") { Otherwise = "`max_stock`" }.For("uniform"),
        new Key("levels", Levels, "The stock to order up to.").For("fixed"),
        new Key("chance_of_max_stock", Between(0, 1), "The chance that a period stocks `max_stock` instead.", "0").For("fixed", "optimal"));
}
