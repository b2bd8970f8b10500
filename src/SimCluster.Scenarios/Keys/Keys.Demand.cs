using static SimCluster.Scenarios.Shape;

namespace SimCluster.Scenarios;

/// <summary>The keys of demand, and of numbers that are drawn.</summary>
internal static partial class Keys
{
    public static readonly string[] DemandTypes = ["poisson", "negative-binomial", "table", "gamma", "lognormal", "normal", "history"];
    public static readonly string[] HistoryModes = ["replay", "resample"];

    /// <summary>In the order of the enum.</summary>
    public static readonly string[] Scopes = ["product", "location", "product-location"];

    private const string AtMostOne = """{"maximum": 1}""";

    /// <summary>Each key of demand, with the types that take it.</summary>
    private static readonly (Key Key, string[] Types)[] DemandKeys = DemandKeysByType();

    public static readonly KeySet Demand = new(
        "demand", "How the [demand](scenarios.md#demand) of one product-location in one period is drawn, or the file that has it.",
        [.. DemandKeys.Select(one => one.Key)]);

    public static readonly KeySet Season = new(
        "season", "It multiplies the mean of period t by 1 + `amplitude` × sin(2π (t + `phase`) / `periods`), or by `factors`.",
        new("amplitude", ByPeriod.And(AtMostOne), "The size of the wave, from 0 to 1."),
        new("phase", Signed.Or(AnyList) with { Words = ByPeriod.Words }, "Shifts the wave, in periods.", "0"),
        new("factors", Drawn.List().Or(Map("distribution")), "A factor for each period, in place of a wave."));

    public static readonly KeySet Year = new(
        "year", "It multiplies the mean of episode k by 1 + `amplitude` × sin(2π (k + `phase`) / `episodes`), or by `factors`.",
        new("episodes", Between(1, MovementReader.LongestYear), "The episodes in a year.", "52"),
        new("amplitude", Drawn.And(AtMostOne), "The size of the wave, from 0 to 1."),
        new("phase", Signed, "Shifts the wave, in episodes.", "0"),
        new("factors", Drawn.List(), "A factor for each episode of the year, in place of a wave."));

    public static readonly KeySet Shift = new(
        "shift", "A sudden change that lasts.",
        new("episode", Drawn, "The first episode that it affects.") { IsRequired = true },
        new("factor", Drawn, "What the mean is multiplied by from then on.") { IsRequired = true });

    public static readonly KeySet Promotions = new(
        "promotions",
        "[Times of more demand](simulate-a-chain.md#promotions). Learners are told when, and the price, but not how much more. Give a "
        + "`lift`, or a `discount` with an `elasticity`, or both.",
        new("chance", Drawn.And(AtMostOne), "The chance that an episode is promoted, or with `periods` that a period is."),
        new("episodes", Integer.Or(Integer.List()), "The promoted episodes, in place of `chance`."),
        new("periods", Drawn, "How long a promotion lasts. It may then start in any period. Without this, it fills one episode."),
        new("lift", Drawn, "What a promotion multiplies the mean by, whatever its discount."),
        new("discount", Drawn.And(AtMostOne), "The share off the price. A distribution with no `per` is drawn for each promotion."),
        new("elasticity", Drawn, "A discount multiplies the mean by (1 − `discount`) to the power of −`elasticity`."),
        new("per", OneOf(Scopes), "Who is promoted together.", "product"));

    public static readonly KeySet Distribution = new(
        "distribution", "A number that is [drawn once](scenarios.md#numbers-that-vary). Give one of the first four keys.",
        new("uniform", Number.List(2, 2), "The lowest and the highest value."),
        new("lognormal", Map("lognormal"), "A value that is seldom far above its median."),
        new("choice", Number.List(), "The values to choose from."),
        new("multiply", Signed.Or(AnyList).List(1, 8) with { Words = "A list of up to 8" },
            "Factors, such as one that is drawn per product and one per location."),
        Weights,
        Per)
    {
        Rules = """
            {"oneOf": [{"required": ["uniform"]}, {"required": ["lognormal"]}, {"required": ["choice"]}, {"required": ["multiply"]}]}
            """,
    };

    public static readonly KeySet LogNormal = new(
        "lognormal", "It gives `median` × exp(`sigma` × z), for a standard normal z that is held within ±5.",
        new("median", Positive, "The middle value."),
        new("sigma", Between(0, 5), "The standard deviation of the logarithm."));

    public static readonly KeySet Choice = new(
        "choice", "One of several values that are not numbers, which is drawn once.",
        new("choice", AnyList, "The values to choose from.") { IsRequired = true },
        Weights,
        Per);

    private static Key Weights => new("weights", Amount.List(), "How likely each choice is.") { Otherwise = "Equally" };

    private static Key Per => new("per", OneOf(Scopes), "Who gets a draw of their own.", "product-location");

    public static string[] TypesTaking(string key) => DemandKeys[Demand.IndexOf(key)].Types;

    private static (Key, string[])[] DemandKeysByType()
    {
        string[] continuous = ["gamma", "lognormal", "normal"], withMean = ["poisson", "negative-binomial", .. continuous];
        Shape whole = Whole(0, int.MaxValue), chance = Between(0, 1);
        const string Table = "One list, or a list for each period";
        return
        [
            (new("type", OneOf(DemandTypes), "The kind of demand.") { Otherwise = "Required" }, DemandTypes),
            (new("mean", ByPeriod, "The mean of a period, before the season."), withMean),
            (new("season", Map("season"), "Makes some periods busier than others."), withMean),
            (new("trend", Signed, "The share by which the mean [grows](simulate-a-chain.md) in each episode, above -1."), withMean),
            (new("year", Map("year"), "Makes some episodes of the year busier than others."), withMean),
            (new("shifts", Map("shift").List(least: 0), "Sudden changes that last."), withMean),
            (new("promotions", Map("promotions"), "Announced times of more demand."), withMean),
            Of(["negative-binomial"], new("dispersion", ByPeriod, "The variance is mean + mean² / dispersion.")),
            Of(["table"], new("values", whole.Or(whole.List()).List() with { Words = Table }, "The whole values that demand can have.")),
            Of(["table"],
                new("probabilities", chance.Or(chance.List()).List() with { Words = Table }, "Their chances, which add up to 1.")),
            Of(continuous, new("sd", ByPeriod, "The standard deviation. A season scales it with the mean.")),
            Of(continuous, new("cv", ByPeriod, "The standard deviation as a share of the mean, in place of `sd`.")),
            Of(["history"], new("file", Text, "The [sales file](sales-files.md), relative to the scenario.")),
            Of(["history"], new("mode", OneOf(HistoryModes), "Plays the records in order, or draws from each period's records.", "replay")),
            .. SalesOptions.All.Select(option =>
                Of(["history"], new(
                    option.Key, option.Choices.Count > 0 ? OneOf(option.Choices) : option.Repeats ? Name.Or(Name.List()) : Name,
                    option.Description))),
        ];

        static (Key, string[]) Of(string[] types, Key key) => (key.For(types), types);
    }
}
