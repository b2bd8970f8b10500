namespace SimCluster.Core.Simulation;

/// <summary>The product-locations of a shard. Each holds its own state, and plays it in turns of its own.</summary>
internal interface IMembers
{
    int Count { get; }

    /// <summary>Whether a warehouse has borrowed them for the whole tick. Their turns then come one after another, on its thread.</summary>
    bool AreBorrowed => false;

    /// <summary>A member's state, for a joint step to use while no turn is under way.</summary>
    ProductLocation this[int place] { get; }

    /// <summary>Gives every member one turn, and ends when all have had it.</summary>
    Task TakeTurns(Action<int, ProductLocation> work);
}

/// <summary>
/// Something that a shard's product-locations do together, such as sharing, or asking a user's learner for levels. After any failure the
/// step is disposed of, and a new one starts from the checkpoint.
/// </summary>
internal interface IJointStep : IDisposable
{
    /// <summary>Whether it plays periods itself, in <see cref="Before"/>.</summary>
    bool BorrowsShelves => false;

    /// <summary>Whether <see cref="Resume"/> changes what the members do next.</summary>
    bool HasResults => true;

    /// <summary>The first count of episodes above this one at which the members must stop to <see cref="Meet"/>.</summary>
    int NextStop(int episodesPlayed);

    /// <summary>Comes once, before any member opens. It is given what <see cref="Save"/> wrote, unless the shard starts afresh.</summary>
    Task Start(StoredBytes? saved) => Task.CompletedTask;

    /// <summary>Comes once, when the members have been made or restored. Says whether they must meet before they play.</summary>
    bool Open(IMembers members) => false;

    /// <summary>
    /// Comes before the members play on from an episode, with each one's demand up to the next stop. A step that must meet in every period
    /// borrows their shelves here, since a turn for each period would cost more than the period.
    /// </summary>
    Task Before(IMembers members, int episode, Func<int, ReadOnlyMemory<double>> demandOf) => Task.CompletedTask;

    /// <summary>Takes what every member has to give, once all have played so many episodes.</summary>
    Task Meet(IMembers members, int episodesPlayed);

    /// <summary>
    /// Gives one member its part of the last meeting's result. It runs in that member's next turn, before its score is read.
    /// </summary>
    void Resume(int place, ProductLocation member, DecisionSampler sampler);

    /// <summary>Any state that the members do not hold themselves.</summary>
    Task<byte[]> Save() => Task.FromResult<byte[]>([]);
}
