namespace SimCluster.Scenarios;

internal enum Purpose
{
    Run,

    /// <summary>Needs only demand and costs, so episodes and learners may be left out.</summary>
    Solve,

    /// <summary>Opens a stored plan, on a machine that may have none of the user's files.</summary>
    Restore,
}

/// <summary>
/// Gathers what one reading of a scenario finds. After a mistake, readers go on with a stand-in value that is never played.
/// </summary>
internal sealed class ReadContext(Purpose purpose)
{
    public Purpose Purpose => purpose;

    public List<Mistake> Mistakes { get; } = [];

    /// <summary>The defaults that were used, by the identity of each map that was read.</summary>
    public Dictionary<object, List<Entry>> Defaults { get; } = [];
}
