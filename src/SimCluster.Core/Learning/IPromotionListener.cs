namespace SimCluster.Core.Learning;

/// <summary>A plug-in's learner implements this too if it wants to know which episodes are promoted. It is never told the lift.</summary>
public interface IPromotionListener
{
    /// <summary>
    /// Comes before <see cref="ILearner.Replan"/> for every episode, counted from 0. The first flag is for that episode, and the others
    /// for the next few. Whatever the learner keeps of this is part of the state that it saves.
    /// </summary>
    void Announce(int episode, ReadOnlySpan<bool> isPromoted);
}
