namespace SimCluster.Core.Learning;

/// <summary>How an algorithm gets its first records, where <see cref="LearningTask.MaxStock"/> is a poor guess of demand.</summary>
internal enum Start
{
    /// <summary>It needs no help, or it sees to that itself.</summary>
    ByItself,

    /// <summary>It climbs from a little stock whenever its task says <see cref="LearningTask.StartsSmall"/>.</summary>
    Small,

    /// <summary>It is the paper's, which start from the largest stock. It climbs only if nobody has said what that is.</summary>
    AtStatedCeiling,
}
