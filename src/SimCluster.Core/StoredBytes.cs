using System.Runtime.InteropServices;

namespace SimCluster.Core;

/// <summary>Packed state, with the version of the stored format in which it was written.</summary>
internal readonly record struct StoredBytes(ReadOnlyMemory<byte> Bytes, int Format = StoredBytes.CurrentFormat)
{
    public const int CurrentFormat = 3;

    public static byte[] Pack(Action<BinaryWriter> write)
    {
        using var writer = new BinaryWriter(new MemoryStream());
        write(writer);
        return ((MemoryStream)writer.BaseStream).ToArray();
    }

    /// <summary>
    /// The format that a reader holds. A Load method asks this when its layout has changed, since the public
    /// <see cref="ILearner.Load"/> cannot gain a parameter.
    /// </summary>
    public static int FormatOf(BinaryReader reader) => (reader as VersionedReader)?.Format ?? CurrentFormat;

    public BinaryReader Reader()
    {
        ArraySegment<byte> array = MemoryMarshal.TryGetArray(Bytes, out ArraySegment<byte> inPlace) ? inPlace : Bytes.ToArray();
        return new VersionedReader(new MemoryStream(array.Array!, array.Offset, array.Count, writable: false), Format);
    }

    /// <summary>Reads one item after another until the bytes end.</summary>
    public List<T> ReadAll<T>(Func<BinaryReader, T> read)
    {
        using BinaryReader reader = Reader();
        List<T> items = [];
        while (reader.BaseStream.Position < Bytes.Length)
        {
            items.Add(read(reader));
        }

        return items;
    }

    /// <summary>The same items in the current format. Messages between grains carry no version, so they must be in that one.</summary>
    public byte[] Upgraded<T>(Func<BinaryReader, T> read, Action<BinaryWriter, T> write)
    {
        List<T>? items = Format == CurrentFormat ? null : ReadAll(read);
        return items is null ? Bytes.ToArray() : Pack(writer => items.ForEach(item => write(writer, item)));
    }

    private sealed class VersionedReader(Stream stream, int format) : BinaryReader(stream)
    {
        public int Format => format;
    }
}
