namespace SimCluster.Grains;

/// <summary>Keeps the trajectories of a shard's recorded members, in a run whose client could not play them again alone.</summary>
internal sealed class ShardRecorder(int[] places)
{
    private List<Trajectory> _trajectories = [.. places.Select(_ => new Trajectory([]))];

    /// <summary>Null if the shard has nothing to record.</summary>
    public static ShardRecorder? For(RunPlan plan, int shard) =>
        plan.Stored.ShardsRecord && plan.Recorded.Where(one => one.Shard == shard).Select(one => one.Place).ToArray() is [_, ..] places
            ? new ShardRecorder(places)
            : null;

    public EpisodeListener? ListenerOf(int place) => Array.IndexOf(places, place) is >= 0 and int index ? _trajectories[index].Add : null;

    public byte[] Save() => StoredBytes.Pack(writer => _trajectories.ForEach(trajectory => trajectory.Save(writer)));

    public void Load(StoredBytes saved) => _trajectories = saved.ReadAll(Trajectory.Load);
}
