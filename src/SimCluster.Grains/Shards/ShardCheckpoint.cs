namespace SimCluster.Grains;

/// <summary>
/// A shard after some episode: its tick's tally, and each product-location's state. State depends only on the plan and the episode,
/// so a checkpoint is right whichever activation wrote it.
/// </summary>
internal sealed record ShardCheckpoint(int Episode, ShardTick? Tick, byte[][] States, int Format = StoredBytes.CurrentFormat)
{
    public static ShardCheckpoint Unpack(StoredBytes stored)
    {
        using BinaryReader reader = stored.Reader();
        int episode = reader.ReadInt32();
        ShardTick? tick = reader.ReadBoolean() ? ShardTick.Load(reader) : null;
        int[] lengths = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadInt32())];
        return new ShardCheckpoint(episode, tick, Array.ConvertAll(lengths, reader.ReadBytes), stored.Format);
    }

    public byte[][] Pack() => [StoredBytes.Pack(WriteHead), .. States];

    private void WriteHead(BinaryWriter writer)
    {
        writer.Write(Episode);
        writer.Write(Tick is not null);
        Tick?.Save(writer);
        writer.Write(States.Length);
        Array.ForEach(States, state => writer.Write(state.Length));
    }
}
