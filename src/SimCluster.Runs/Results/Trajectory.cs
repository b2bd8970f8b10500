using System.Runtime.InteropServices;

namespace SimCluster.Runs;

/// <summary>The stock and sales of one recorded product-location, in the order in which its learners played their episodes.</summary>
internal sealed class Trajectory(ReadOnlySpan<byte> saved)
{
    private readonly MemoryStream _bytes = Holding(saved);

    public void Add(int learner, int episode, ReadOnlySpan<Observation> seen)
    {
        using var writer = new BinaryWriter(_bytes, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write7BitEncodedInt(learner);
        writer.Write7BitEncodedInt(episode);
        writer.WriteCounts(MemoryMarshal.Cast<Observation, int>(seen));
    }

    public void Replay(int periods, EpisodeListener listener)
    {
        using BinaryReader reader = new StoredBytes(_bytes.GetBuffer().AsMemory(0, (int)_bytes.Length)).Reader();
        var seen = new Observation[periods];
        while (reader.BaseStream.Position < _bytes.Length)
        {
            (int learner, int episode) = (reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt());
            reader.ReadCounts(MemoryMarshal.Cast<Observation, int>(seen.AsSpan()));
            listener(learner, episode, seen);
        }
    }

    public static Trajectory Load(BinaryReader reader) => new(reader.ReadBytes(reader.ReadInt32()));

    public void Save(BinaryWriter writer)
    {
        writer.Write((int)_bytes.Length);
        _bytes.WriteTo(writer.BaseStream);
    }

    private static MemoryStream Holding(ReadOnlySpan<byte> saved)
    {
        var bytes = new MemoryStream();
        bytes.Write(saved);
        return bytes;
    }
}
