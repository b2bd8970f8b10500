namespace SimCluster.Core.Learning;

/// <summary>A yardstick that holds the levels it is given. Given the optimal ones, it is the learner named optimal.</summary>
internal sealed class FixedLearner : ILearner
{
    public FixedLearner(LearnerSettings settings, LearningTask task)
    {
        int most = task.Supply is null ? task.MaxStock : SupplyTerms.LargestLevel;
        if (settings.Levels?.Count != task.Periods || settings.Levels.Any(level => level < 0 || level > most))
        {
            throw new ArgumentException(FormattableString.Invariant($"Set Levels to {task.Periods} levels from 0 to {most}."));
        }

        Policy = new Policy(task.Periods, 0);
        Policy.SetLevels([.. settings.Levels]);
        if (task.Supply is null && settings.ReorderPoints is { } points)
        {
            Policy.SetTable(
            [
                .. from period in Enumerable.Range(0, task.Periods)
                   from stock in Enumerable.Range(0, task.MaxStock + 1)
                   select stock <= points[period] ? Math.Max(stock, settings.Levels[period]) : stock,
            ]);
        }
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
