namespace SimCluster.Grains;

/// <summary>An embedded silo shares its process with the client, and exits with its run, so it need not clean up after it.</summary>
internal sealed record ClockOptions(bool IsEmbedded);

/// <summary>What the parts of a clock share with the rest of their silo.</summary>
internal sealed record ClockServices(
    RunStore Store, RunList Runs, ActiveRuns Plans, RunBoard Board, IGrainFactory Grains, IClusterMembershipService Membership,
    TimeProvider Time, ClockOptions Options, UserLearners Users)
{
    public IShardGrain Shard(string run, int index) => Grains.GetGrain<IShardGrain>(index, run);

    public IPoolGrain Pool(string run, int number) => Grains.GetGrain<IPoolGrain>(number, run);

    public SiloAddress[] ActiveSilos() =>
        [.. Membership.CurrentSnapshot.Members.Values.Where(silo => silo.Status == SiloStatus.Active)
            .Select(silo => silo.SiloAddress).Order()];
}
