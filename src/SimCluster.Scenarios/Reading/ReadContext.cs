namespace SimCluster.Scenarios;

internal enum Purpose
{
    Run,

    /// <summary>Needs only demand and costs, so episodes and learners may be left out.</summary>
    Solve,

    /// <summary>
    /// Opens a stored plan. Its scenario was accepted once, so it is not checked again: a check that is added later must not strand
    /// the run, and this machine may have none of the user's files.
    /// </summary>
    Restore,
}

/// <summary>
/// Gathers what one reading of a scenario finds. After a mistake, readers go on with a stand-in value that is never played.
/// </summary>
internal sealed class ReadContext(Purpose purpose, LearnerCatalog catalog)
{
    public LearnerCatalog Catalog => catalog;

    public bool IsChecked => purpose != Purpose.Restore;

    public Purpose Purpose => purpose;

    public List<Mistake> Mistakes { get; } = [];

    /// <summary>The defaults that were used, by the identity of each map that was read.</summary>
    public Dictionary<object, List<Entry>> Defaults { get; } = [];
}
