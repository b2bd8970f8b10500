namespace SimCluster.Core.Learning;

/// <summary>Learns a policy from stock and sales. It never sees demand, or the true model.</summary>
public interface ILearner
{
    /// <summary>The policy for the next episode.</summary>
    Policy Policy { get; }

    /// <summary>
    /// Says which episode comes next, counted from 0, also after one that had no record. Return true if that alone may change the
    /// policy, as it does for a learner that reads <see cref="LearningTask.Calendar"/>. <see cref="Replan"/> then follows.
    /// </summary>
    bool Begin(int episode) => false;

    /// <summary>Takes one episode, a record per period.</summary>
    void Observe(ReadOnlySpan<Observation> episode);

    /// <summary>Brings <see cref="Policy"/> up to date, and says whether it changed. Online, this follows every episode.</summary>
    bool Replan();

    /// <summary>Writes all state except the policy, which the caller saves. The size must not grow with the episodes.</summary>
    void Save(BinaryWriter writer);

    /// <summary>Reads what <see cref="Save"/> wrote into a new learner with the same settings.</summary>
    void Load(BinaryReader reader);
}

/// <summary>A learner whose counts also give its effective sample size.</summary>
internal interface IKeepsCensoredHistory
{
    CensoredHistory History { get; }
}
