namespace SimCluster.Core.Learning;

/// <summary>Makes the built-in learners by name.</summary>
public static class Learners
{
    /// <summary>Makes a learner that has seen nothing yet.</summary>
    public static ILearner Create(LearnerSettings settings, LearningTask task) =>
        LearnerCatalog.BuiltIn[settings.Algorithm].Make(settings, task);
}
