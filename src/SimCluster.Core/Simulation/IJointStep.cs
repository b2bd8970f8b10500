namespace SimCluster.Core.Simulation;

/// <summary>
/// Something that a shard's product-locations do together between episodes, such as asking a user's learner for levels. Each member
/// leaves its part in a place of its own, waits at the <see cref="Rendezvous"/>, and takes its answer. Members run side by side, and
/// all of them must meet equally often. After any failure the step is disposed of, and a new one starts from the checkpoint.
/// </summary>
internal interface IJointStep : IDisposable
{
    /// <summary>The first count of episodes above this one at which the members must stop for <see cref="After"/>.</summary>
    int NextStop(int episodesPlayed);

    /// <summary>Comes once, before any member opens. It is given what <see cref="Save"/> wrote, unless the shard starts afresh.</summary>
    Task Start(StoredBytes? saved) => Task.CompletedTask;

    /// <summary>Comes once for each member, when it has been made or restored.</summary>
    ValueTask Open(Participant member) => default;

    /// <summary>Comes before a member plays the episodes with this demand, which never reach past the next stop.</summary>
    ValueTask Before(Participant member, ReadOnlyMemory<double> demand) => default;

    /// <summary>Comes when a member has reached a stop, and before its score is read.</summary>
    ValueTask After(Participant member);

    /// <summary>Follows <see cref="After"/>. A step that meets once can take its answer here, and so needs no async method.</summary>
    void Resume(Participant member)
    {
    }

    /// <summary>Any state that the members do not hold themselves.</summary>
    Task<byte[]> Save() => Task.FromResult<byte[]>([]);
}
