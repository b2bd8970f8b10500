namespace SimCluster.Core.Learning;

/// <summary>A yardstick that holds the levels it is given. Given the optimal ones, it is the learner named optimal.</summary>
internal sealed class FixedLearner : ILearner
{
    public FixedLearner(LearnerSettings settings, LearningTask task)
    {
        if (settings.Levels?.Count != task.Periods || settings.Levels.Any(level => level < 0 || level > task.MaxStock))
        {
            throw new ArgumentException(FormattableString.Invariant($"Set Levels to {task.Periods} levels from 0 to {task.MaxStock}."));
        }

        Policy = new Policy(task.Periods, 0);
        Policy.SetLevels([.. settings.Levels]);
    }

    public Policy Policy { get; }

    public void Observe(ReadOnlySpan<Observation> episode)
    {
    }

    public bool Replan() => false;

    public void Save(BinaryWriter writer)
    {
    }

    public void Load(BinaryReader reader)
    {
    }
}
