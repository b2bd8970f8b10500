using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace SimCluster.Grains;

internal enum EnvelopeState
{
    Sound,
    Damaged,
    Newer,
}

/// <summary>Every stored record starts with "SCLU", its format's version and a checksum. All numbers are little-endian.</summary>
internal static class Envelope
{
    public const int HeaderLength = 16;

    private static ReadOnlySpan<byte> Magic => "SCLU"u8;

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
        BinaryPrimitives.WriteInt32LittleEndian(record.AsSpan(4), StoredBytes.CurrentFormat);
        BinaryPrimitives.WriteUInt64LittleEndian(record.AsSpan(8), Checksum(key, record));
        return record;
    }

    public static int FormatOf(ReadOnlySpan<byte> record) => BinaryPrimitives.ReadInt32LittleEndian(record[4..]);

    public static EnvelopeState Check(RecordKey key, ReadOnlySpan<byte> record)
    {
        bool isWhole = record.Length >= HeaderLength && record.StartsWith(Magic)
            && BinaryPrimitives.ReadUInt64LittleEndian(record[8..]) == Checksum(key, record);
        return !isWhole ? EnvelopeState.Damaged : FormatOf(record) > StoredBytes.CurrentFormat ? EnvelopeState.Newer : EnvelopeState.Sound;
    }

    /// <summary>
    /// From format 2 on it covers the version and the whole key, and later formats must keep it. A damaged version can then be
    /// told from a newer one. Format 1 covered only the run and the index.
    /// </summary>
    internal static ulong Checksum(RecordKey key, ReadOnlySpan<byte> record)
    {
        int format = FormatOf(record);
        byte[] covered = Encoding.UTF8.GetBytes(format == 1 ? $"{key.GrainId.Key}" : $"{format}/{key.GrainId}");
        return XxHash64.HashToUInt64(record[HeaderLength..], (long)XxHash64.HashToUInt64(covered));
    }
}
