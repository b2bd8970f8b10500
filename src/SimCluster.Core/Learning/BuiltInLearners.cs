using SimCluster.Core.Forecasting;
using Traits = SimCluster.Core.Learning.LearnerTraits;

namespace SimCluster.Core.Learning;

/// <summary>The algorithms that come with SimCluster. A new one needs a line here, and no other edit.</summary>
internal static class BuiltInLearners
{
    private const Traits Online = Traits.Online | Traits.Estimator;
    private const Traits Offline = Traits.Offline | Traits.Estimator;
    private const Traits Adaptive = Traits.AdaptiveEstimator;
    private const Traits Counting = Traits.Supply | Traits.Counts, Flags = Traits.NeedsNoStockCounts, Settles = Traits.Settles;
    private const Traits Tallied = Online | Offline | Flags | Counting;
    private const Traits Yardstick = Traits.Online | Traits.Offline | Traits.Supply;

    public static IReadOnlyList<LearnerKind> Kinds { get; } =
    [
        new("dp-lcb", Online | Traits.Confidence | Counting | Settles | Traits.Explores,
            (settings, task) => new DpLcbLearner(settings, task))
        {
            Start = Start.AtStatedCeiling,
        },
        new("dp-ucb", Offline | Traits.Confidence, (settings, task) => new DpUcbLearner(settings, task)),
        new("greedy", Online | Offline | Counting, (settings, task) => new GreedyLearner(settings, task))
        {
            Start = Start.AtStatedCeiling,
            RelativeWork = 3,
        },
        new("kaplan-meier", Tallied | Adaptive, (settings, task) => new KaplanMeierLearner(settings, task))
        {
            Defaults = new(Estimator.Adaptive),
            Start = Start.Small,
            RelativeWork = 5,
        },
        new("sales-as-demand", Tallied, (settings, task) => new SalesAsDemandLearner(settings, task))
        {
            Start = Start.Small,
            RelativeWork = 4,
        },
        new("thompson", Online | Adaptive | Counting | Settles | Flags | Traits.Draws | Traits.Explores,
            (settings, task) => new ThompsonLearner(settings, task))
        {
            Defaults = new(Estimator.Adaptive, DrawsQuickly: true),
            Start = Start.Small,
            RelativeWork = 25,
        },
        new("forecast", Traits.Online | Traits.Offline | Traits.Forecasts | Traits.Shares | Flags | Traits.Supply | Traits.Explores,
            (settings, task) => new ForecastLearner(settings, task))
        {
            Defaults = new(Share: Sharing.Product),
            RelativeWork = 20,
        },
        new("gradient", Online | Traits.Gamma | Settles | Flags, (settings, task) => new GradientLearner(settings, task))
        {
            Start = Start.Small,
            RelativeWork = 2.5,
        },
        new("sail", Offline, (settings, task) => new SailLearner(settings, task))
        {
            RelativeWork = 8,
            LargestProblem = SailLearner.LargestProblem,
        },
        new("sail-ce", Online | Settles, (settings, task) => new SailLearner(settings, task))
        {
            Start = Start.AtStatedCeiling,
            RelativeWork = 40,
            LargestProblem = SailLearner.LargestProblem,
        },
        new("fixed", Yardstick | Traits.GivenLevels, (settings, task) => new FixedLearner(settings, task)) { RelativeWork = 0.5 },
        new("optimal", Yardstick | Traits.OptimalLevels | Traits.NeedsOptimum, (settings, task) => new FixedLearner(settings, task))
        {
            RelativeWork = 0.5,
        },
        new("informed", Yardstick | Traits.OptimalLevels, (settings, task) => new FixedLearner(settings, task)) { RelativeWork = 0.5 },
        new("moving-average", Traits.Online | Traits.Window | Traits.Supply | Settles | Flags,
            (settings, task) => new MovingAverageLearner(settings, task))
        {
            Start = Start.Small,
        },
    ];

    public static LearnerDefaults DefaultsOf(string algorithm) => Kinds.FirstOrDefault(kind => kind.Name == algorithm)?.Defaults ?? default;
}
