namespace SimCluster.Grains;

/// <summary>Adds up what the shards of one pool have seen. The key is the pool's number and the run's id.</summary>
[Alias("pool")]
internal interface IPoolGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>
    /// Takes one shard's sums for a round of sharing, and returns the pool's totals if they are known. Otherwise it returns null, and
    /// the shard asks again later, with the same sums.
    /// </summary>
    [Alias("Exchange")]
    Task<PoolSums?> Exchange(int shard, int shards, PoolSums own);

    /// <summary>Deletes its records.</summary>
    [Alias("Release")]
    Task Release();
}

/// <summary>Summaries that have been added up, in a round of sharing counted from 1.</summary>
[GenerateSerializer, Immutable, Alias("pool-sums")]
internal sealed record PoolSums([property: Id(0)] int Round, [property: Id(1)] double[] Values);
