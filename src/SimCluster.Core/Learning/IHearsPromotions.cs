namespace SimCluster.Core.Learning;

/// <summary>A learner that is told which episodes are promoted, as a shop would be. It is never told the lift.</summary>
internal interface IHearsPromotions
{
    /// <summary>
    /// Comes before every episode, also after one that had no record, and before the learner replans for it. The flags are for that
    /// episode and the next few. Whatever the learner keeps of this is part of the state that it saves.
    /// </summary>
    void Announce(int episode, ReadOnlySpan<bool> isPromoted);
}
