using System.Runtime.InteropServices;

namespace SimCluster.Runs;

/// <summary>Packs what travels between grains, or into storage, as bytes.</summary>
internal static class Bytes
{
    public static byte[] Pack(Action<BinaryWriter> write)
    {
        using var writer = new BinaryWriter(new MemoryStream());
        write(writer);
        return ((MemoryStream)writer.BaseStream).ToArray();
    }

    public static BinaryReader Reader(ReadOnlyMemory<byte> bytes)
    {
        ArraySegment<byte> segment = MemoryMarshal.TryGetArray(bytes, out ArraySegment<byte> inPlace) ? inPlace : bytes.ToArray();
        return new BinaryReader(new MemoryStream(segment.Array!, segment.Offset, segment.Count, writable: false));
    }

    /// <summary>Copies only if the bytes are not a whole array already.</summary>
    public static byte[] AsArray(ReadOnlyMemory<byte> bytes) =>
        MemoryMarshal.TryGetArray(bytes, out ArraySegment<byte> segment) && segment.Count == segment.Array!.Length
            ? segment.Array
            : bytes.ToArray();

    /// <summary>Reads one item after another until the bytes end.</summary>
    public static List<T> UnpackAll<T>(ReadOnlyMemory<byte> bytes, Func<BinaryReader, T> read)
    {
        using BinaryReader reader = Reader(bytes);
        List<T> items = [];
        while (reader.BaseStream.Position < bytes.Length)
        {
            items.Add(read(reader));
        }

        return items;
    }
}
