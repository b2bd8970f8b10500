namespace SimCluster.Core.Learning;

/// <summary>Where an algorithm can be used, and which settings it reads. Scenarios reject the rest.</summary>
[Flags]
internal enum LearnerTraits
{
    None = 0,
    Online = 1,
    Offline = 2,

    /// <summary>Takes the period-wise and aggregated estimators.</summary>
    Estimator = 4,
    AdaptiveEstimator = 8,

    /// <summary>Takes delta and the confidence constants.</summary>
    Confidence = 16,
    Gamma = 32,

    /// <summary>A user's own learner, which takes options of its own.</summary>
    Options = 1 << 20,
    GivenLevels = 64,

    /// <summary>A yardstick that is told the true demand.</summary>
    OptimalLevels = 128,

    /// <summary>Needs to know only whether stock ran out, and not how much there was.</summary>
    NeedsNoStockCounts = 256,

    /// <summary>Can run a real shelf: it holds a model for the planner, or its levels allow for the wait for a delivery.</summary>
    Supply = 512,

    /// <summary>Made to choose its own stock, but `fit` can also get settled levels from it for records that it did not make.</summary>
    Settles = 1024,

    /// <summary>Takes a window and a safety factor.</summary>
    Window = 2048,

    /// <summary>On a real shelf it plays the exact optimum, which must therefore be worked out.</summary>
    NeedsOptimum = 4096,

    /// <summary>It draws its model at random, and can do so exactly or quickly.</summary>
    Draws = 8192,

    /// <summary>It tries more stock than it thinks best, for as long as it is unsure.</summary>
    Explores = 1 << 14,

    /// <summary>It is an <see cref="ICountingLearner"/>, so it can forget, and can share with others on the same grid.</summary>
    Counts = 1 << 16,

    /// <summary>It is an <see cref="ISharingLearner"/> by itself, whose summary does not depend on the grid.</summary>
    Shares = 1 << 17,

    /// <summary>It forecasts, so it takes a guess of the mean demand, and `fit` gives it the calendar and the other series.</summary>
    Forecasts = 1 << 19,
}

/// <summary>The settings that an algorithm has unless it is given others. Unless its entry says otherwise, they are the paper's.</summary>
/// <param name="Estimator">How it pools the periods.</param>
/// <param name="DrawsQuickly">How it draws its model, if it does.</param>
/// <param name="Share">Whom it learns from, wherever there is a fleet to share with.</param>
internal readonly record struct LearnerDefaults(
    Estimator Estimator = Estimator.PeriodWise, bool DrawsQuickly = false, Sharing Share = Sharing.None);

/// <summary>One algorithm in the catalogue.</summary>
internal sealed record LearnerKind(string Name, LearnerTraits Traits, Func<LearnerSettings, LearningTask, ILearner> Create)
{
    public const LearnerTraits PluginTraits = LearnerTraits.Online | LearnerTraits.Offline | LearnerTraits.Supply | LearnerTraits.Options;

    public LearnerDefaults Defaults { get; init; }

    public Start Start { get; init; }

    /// <summary>For a plug-in's algorithm, the name and the hash of its assembly.</summary>
    public string? Assembly { get; init; }

    /// <summary>The time of an episode relative to dp-lcb's, roughly. It sizes ticks and shards.</summary>
    public double RelativeWork { get; init; } = 1;

    /// <summary>The largest periods x max_stock² that it can handle, for an algorithm whose state or work grows that way.</summary>
    public double LargestProblem { get; init; } = double.PositiveInfinity;

    public bool Has(LearnerTraits trait) => (Traits & trait) != 0;

    /// <summary>Even an algorithm with no estimate takes period-wise, which is then its default.</summary>
    public bool Takes(Estimator estimator) => estimator == Estimator.PeriodWise
        || Has(estimator == Estimator.Adaptive ? LearnerTraits.AdaptiveEstimator : LearnerTraits.Estimator);

    /// <summary>Checks the settings, and makes a learner that has seen nothing yet.</summary>
    public ILearner Make(LearnerSettings settings, LearningTask task)
    {
        if (settings.Estimator == Estimator.Adaptive && !Takes(Estimator.Adaptive))
        {
            throw new ArgumentException($"{Name} has no adaptive estimator.");
        }

        if (settings is not { Delta: > 0 and < 1, Gamma: > 0 and <= 1e12, Confidence.IsValid: true })
        {
            throw new ArgumentException("Delta must lie between 0 and 1, Gamma above 0, and both confidence constants from 0, up to 1e12.");
        }

        if (settings.Guess is not (null or (> 0 and <= 1e12)) || task.EpisodesPerYear is not (null or (> 0 and <= 1e12)))
        {
            throw new ArgumentException("Guess and EpisodesPerYear must be above 0, up to 1e12.");
        }

        if ((double)task.Periods * task.MaxStock * task.MaxStock > LargestProblem)
        {
            throw new ArgumentException(FormattableString.Invariant($"{Name} takes periods x stock² up to {LargestProblem}."));
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(task.MaxStock, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(task.Episodes, 1);
        bool climbs = !task.IsOffline
            && (Start == Start.Small ? task.StartsSmall : Start == Start.AtStatedCeiling && task.HasNoStatedCeiling);
        ILearner learner = settings.Memory is { } memory ? new Forgetting(memory, task, OnItsGrid) : OnItsGrid(task);
        if (settings.Share != Sharing.None && learner is ICountingLearner counting)
        {
            learner = new CountSharing(counting, task.Periods);
        }

        return !climbs ? learner : learner is IHoldsModel ? new ModelClimb(learner, task) : new Climb(learner, task);

        // Only an estimate is laid out on the grid.
        ILearner OnItsGrid(LearningTask own) => !climbs || !Has(LearnerTraits.Estimator) ? Create(settings, own)
            : Has(LearnerTraits.Counts) ? new GrowingCounts(own, smaller => Create(settings, smaller))
            : new GrowingGrid(own, smaller => Create(settings, smaller));
    }
}
