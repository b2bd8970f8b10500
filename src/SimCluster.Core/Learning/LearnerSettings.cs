using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace SimCluster.Core.Learning;

/// <summary>How an estimate treats the periods of an episode.</summary>
public enum Estimator
{
    /// <summary>One estimate per period. It is right for any season, and slow to learn.</summary>
    PeriodWise,

    /// <summary>One estimate from all periods. It learns fast, and stays wrong if the periods differ.</summary>
    Aggregated,

    /// <summary>Pools the periods as far as the data says that they are alike.</summary>
    Adaptive,
}

/// <summary>The constants of the confidence radius, C1 sqrt(F (1 - F) L / n) + C2 L / n, or else <see cref="Tight"/>.</summary>
/// <param name="C1">The weight of the variance term.</param>
/// <param name="C2">The weight of the 1 / n term.</param>
public readonly record struct Confidence(double C1, double C2)
{
    /// <summary>The constants of the paper's experiments.</summary>
    public static Confidence Practical => new(1, 1);

    /// <summary>The constants for which the paper's bounds are proven.</summary>
    public static Confidence Theory => new(8, 24);

    /// <summary>
    /// A bound on the divergence from the estimate, in place of the radius. It fails with a chance of at most delta, however long the run.
    /// The argument for that is SimCluster's own and has not been reviewed. It has no constants, so both are NaN.
    /// </summary>
    public static Confidence Tight => new(double.NaN, double.NaN) { IsTight = true };

    internal bool IsTight { get; private init; }

    internal bool IsValid => this == Tight || this is { IsTight: false, C1: >= 0 and <= 1e12, C2: >= 0 and <= 1e12 };

    [SuppressMessage("Style", "IDE0051", Justification = "The record's own ToString calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(IsTight ? nameof(Tight) : $"C1 = {C1}, C2 = {C2}");
        return true;
    }
}

/// <summary>A learner's algorithm and options. Each algorithm reads only the options that concern it.</summary>
/// <param name="Algorithm">The name used in scenarios, such as dp-lcb.</param>
public sealed record LearnerSettings(string Algorithm)
{
    /// <summary>The name of a user's own learner, for its messages.</summary>
    internal string Name { get; init; } = "";

    /// <summary>The options of a user's own learner, as a JSON object.</summary>
    internal string Options { get; init; } = "{}";

    /// <summary>How periods are pooled. By default it is adaptive for thompson and kaplan-meier, and otherwise period-wise.</summary>
    public Estimator Estimator { get; init; } = BuiltInLearners.DefaultsOf(Algorithm).Estimator;

    /// <summary>The chance with which the confidence bounds may fail.</summary>
    public double Delta { get; init; } = 0.05;

    /// <summary>Which confidence bounds to use.</summary>
    public Confidence Confidence { get; init; } = Confidence.Practical;

    /// <summary>The step size of the gradient learner.</summary>
    public double Gamma { get; init; } = 0.5;

    /// <summary>For forecast: the mean demand of a period that it should expect before any record.</summary>
    public double? Guess { get; init; }

    /// <summary>The levels of a yardstick, one per period.</summary>
    public IReadOnlyList<int>? Levels { get; init; }

    /// <summary>For each period, the most stock at which a yardstick still orders. By default it is the level.</summary>
    internal IReadOnlyList<int>? ReorderPoints { get; init; }

    /// <summary>For each period, what a warehouse and its shops together are ordered up to, in the user's units.</summary>
    internal IReadOnlyList<double>? WarehouseLevels { get; init; }

    /// <summary>The most episodes that a counting learner remembers, or null if it never forgets.</summary>
    internal int? Memory { get; init; }

    /// <summary>For thompson: whether it draws from a close approximation of its posterior, with other random numbers.</summary>
    internal bool DrawsQuickly { get; init; } = BuiltInLearners.DefaultsOf(Algorithm).DrawsQuickly;

    /// <summary>Sharing needs a fleet, so whoever has one applies <see cref="LearnerDefaults.Share"/>.</summary>
    internal Sharing Share { get; init; }

    /// <summary>The episodes from one sharing to the next.</summary>
    internal int ShareEvery { get; init; } = 1;

    /// <summary>The episodes that a moving average looks back over.</summary>
    internal int Window { get; init; } = 26;

    /// <summary>The standard deviations of safety stock that a moving average adds.</summary>
    internal double Safety { get; init; } = 1.5;
}

/// <summary>What a learner knows of its task before the first episode.</summary>
/// <param name="Costs">The costs, which also give the number of periods.</param>
/// <param name="MaxStock">The largest level.</param>
/// <param name="Episodes">How many episodes there will be.</param>
public readonly record struct LearningTask(InventoryCosts Costs, int MaxStock, int Episodes)
{
    /// <summary>Whether another policy chose the stock in the records, so that the learner cannot explore.</summary>
    public bool IsOffline { get; init; }

    /// <summary>The learner's own random numbers.</summary>
    public RandomSource Random { get; init; }

    /// <summary>The number of periods in an episode.</summary>
    public int Periods => Costs.Periods;

    /// <summary>The periods that an order placed in this one must last for: 1, or with supply until the next order has arrived.</summary>
    public int PeriodsToCover(int period) =>
        Supply is null ? 1 : Supply.PeriodsToCover(period, Periods) + (int)Math.Round(Supply.Late.Mean);

    /// <summary>Null on the paper's shelf.</summary>
    internal SupplyTerms? Supply { get; init; }

    /// <summary>
    /// Whether a learner with no records starts with little stock and climbs. It must where <see cref="MaxStock"/> says nothing of demand,
    /// and on a real shelf, where what was ordered stays.
    /// </summary>
    internal bool StartsSmall => Supply is not null || HasNoStatedCeiling;

    /// <summary>Whether <see cref="MaxStock"/> is only the size of the grid, which the user did not choose.</summary>
    internal bool HasNoStatedCeiling { get; init; }

    /// <summary>What is known of each period beforehand. Without it, every period is an ordinary one.</summary>
    public ShopCalendar? Calendar { get; init; }

    /// <summary>Whether the calendar brings the fleet's year, so that a forecast need not look for one by itself.</summary>
    internal bool CalendarHasYear { get; init; }

    /// <summary>How many episodes make a year. Without it, an episode is taken to be a week.</summary>
    public double? EpisodesPerYear { get; init; }

    internal int RowsFor(Estimator estimator) => estimator == Estimator.Aggregated ? 1 : Periods;
}
