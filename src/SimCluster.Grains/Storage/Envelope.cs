using System.Buffers.Binary;
using System.IO.Hashing;

namespace SimCluster.Grains;

internal enum EnvelopeState
{
    Sound,
    Damaged,
    Newer,
}

/// <summary>Around every stored record: "SCLU", the format version, and a checksum of the rest. All numbers are little-endian.</summary>
internal static class Envelope
{
    public const int FormatVersion = 1;
    public const int HeaderLength = 16;

    private static ReadOnlySpan<byte> Magic => "SCLU"u8;

    /// <summary>The checksum is seeded with the key, so a record that has ended up under another key counts as damaged.</summary>
    public static byte[] Seal(RecordKey key, IReadOnlyList<byte[]> parts)
    {
        byte[] record = GC.AllocateUninitializedArray<byte>(HeaderLength + parts.Sum(part => part.Length));
        int position = HeaderLength;
        foreach (byte[] part in parts)
        {
            part.CopyTo(record, position);
            position += part.Length;
        }

        Magic.CopyTo(record);
        BinaryPrimitives.WriteInt32LittleEndian(record.AsSpan(4), FormatVersion);
        BinaryPrimitives.WriteUInt64LittleEndian(record.AsSpan(8), Checksum(key, record));
        return record;
    }

    public static EnvelopeState Check(RecordKey key, ReadOnlySpan<byte> record)
    {
        if (record.Length < HeaderLength || !record.StartsWith(Magic))
        {
            return EnvelopeState.Damaged;
        }

        int version = BinaryPrimitives.ReadInt32LittleEndian(record[4..]);
        bool isSound = version == FormatVersion && BinaryPrimitives.ReadUInt64LittleEndian(record[8..]) == Checksum(key, record);
        return isSound ? EnvelopeState.Sound : version is > FormatVersion and < 1000 ? EnvelopeState.Newer : EnvelopeState.Damaged;
    }

    private static ulong Checksum(RecordKey key, ReadOnlySpan<byte> record) =>
        XxHash64.HashToUInt64(record[HeaderLength..], (long)XxHash64.HashToUInt64(key.GrainId.Key.AsSpan()));
}
