namespace SimCluster.Grains;

/// <summary>
/// Whether a finished run's grains and checkpoints are deleted. A process that exits with its run need not spend the time.
/// </summary>
internal sealed record ClockOptions(bool CleansUp);

/// <summary>What the parts of a clock share with the rest of their silo.</summary>
internal sealed record ClockServices(
    RunStore Store, RunList Runs, ActiveRuns Plans, RunBoard Board, IGrainFactory Grains, IClusterMembershipService Membership,
    TimeProvider Time, ClockOptions Options)
{
    public IShardGrain Shard(string run, int index) => Grains.GetGrain<IShardGrain>(index, run);

    public SiloAddress[] ActiveSilos() =>
        [.. Membership.CurrentSnapshot.Members.Values.Where(silo => silo.Status == SiloStatus.Active)
            .Select(silo => silo.SiloAddress).Order()];
}
