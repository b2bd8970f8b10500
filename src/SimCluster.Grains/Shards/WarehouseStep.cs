namespace SimCluster.Grains;

/// <summary>Plays a shard's products with their warehouses, for every learner but the external ones, whose own steps do that.</summary>
internal sealed class WarehouseStep(IReadOnlyList<PlannedProductLocation> planned) : IJointStep
{
    private StoredBytes? _saved;
    private Networks[]? _byLearner;

    public bool BorrowsShelves => true;

    public bool HasResults => false;

    /// <summary>Null unless they have warehouses.</summary>
    public static WarehouseStep? For(IReadOnlyList<PlannedProductLocation> members) =>
        members[0].Setup.Warehouse is null ? null : new(members);

    public int NextStop(int episodesPlayed) => episodesPlayed + 1;

    public Task Start(StoredBytes? saved)
    {
        _saved = saved;
        return Task.CompletedTask;
    }

    public bool Open(IMembers members)
    {
        _byLearner =
        [
            .. from learner in planned[0].Setup.Learners.Index()
               where learner.Item.Kind.Name != ExternalLearner.Algorithm
               select new Networks(planned, learner.Index, place => members[place]),
        ];
        using BinaryReader? reader = _saved?.Reader();
        Array.ForEach(reader is null ? [] : _byLearner, networks => networks.Load(reader!));
        _saved = null;
        return false;
    }

    public Task Before(IMembers members, int episode, Func<int, ReadOnlyMemory<double>> demandOf)
    {
        try
        {
            foreach (Networks networks in _byLearner!)
            {
                networks.Play(episode, demandOf);
            }

            return Task.CompletedTask;
        }
        catch (Exception fault)
        {
            // Play is deterministic, so trying again would only fail again.
            throw RunFailedException.From(fault);
        }
    }

    public Task Meet(IMembers members, int episodesPlayed) => Task.CompletedTask;

    public void Resume(int place, ProductLocation member, DecisionSampler sampler)
    {
    }

    public Task<byte[]> Save() => Task.FromResult(
        _saved?.Bytes.ToArray() ?? StoredBytes.Pack(writer => Array.ForEach(_byLearner!, networks => networks.Save(writer))));

    public void Dispose()
    {
    }
}
