using System.Buffers;
using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>A series' records, either as they are or packed into about two bytes each. Each load unpacks them anew.</summary>
internal readonly struct KeptRecords
{
    /// <summary>
    /// Most records are a step after the last, and are a byte of sales and a byte of stock left. These are marks instead.
    /// </summary>
    private const int Uncounted = 254, InFull = 255;

    private readonly ReadOnlyMemory<SalesRecord> _loaded;
    private readonly Kept<byte> _packed;

    private KeptRecords(ReadOnlyMemory<SalesRecord> loaded, Kept<byte> packed, int length) => (_loaded, _packed, Length) =
        (loaded, packed, length);

    public int Length { get; }

    public bool IsEmpty => Length == 0;

    public static implicit operator KeptRecords(SalesRecord[] records) => new(records, default, records.Length);

    public static implicit operator KeptRecords(ReadOnlyMemory<SalesRecord> records) => new(records, default, records.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static KeptRecords Pack(ReadOnlySpan<SalesRecord> records, Spill spill)
    {
        byte[] bytes = ArrayPool<byte>.Shared.Rent(records.Length * 4 * Compact.MostBytes);
        (int at, int step) = (0, -1);
        foreach (SalesRecord record in records)
        {
            int sales = double.ConvertToIntegerNative<int>(record.Sales), stock = double.ConvertToIntegerNative<int>(record.Stock);
            bool isCounted = stock == record.Stock && (uint)(stock - sales) < Uncounted;
            if (record.Step == step + 1 && record.Share == 1 && sales == record.Sales && (uint)sales < Uncounted
                && (isCounted || double.IsPositiveInfinity(record.Stock)))
            {
                (bytes[at], bytes[at + 1]) = ((byte)sales, (byte)(isCounted ? stock - sales : Uncounted));
                at += 2;
            }
            else
            {
                bytes[at++] = InFull;
                Compact.WriteChange(bytes, ref at, record.Step - step);
                Compact.Write(bytes, ref at, record.Sales);
                Compact.Write(bytes, ref at, record.Stock);
                Compact.Write(bytes, ref at, record.Share);
            }

            step = record.Step;
        }

        var packed = new KeptRecords(default, spill.Keep<byte>(bytes.AsSpan(0, at)), records.Length);
        ArrayPool<byte>.Shared.Return(bytes);
        return packed;
    }

    public ReadOnlyMemory<SalesRecord> Load() => _packed.Length == 0 ? _loaded : ToArray();

    /// <summary>A copy, which the caller may change.</summary>
    public SalesRecord[] ToArray()
    {
        SalesRecord[] records = GC.AllocateUninitializedArray<SalesRecord>(Length);
        CopyTo(records);
        return records;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<SalesRecord> CopyTo(Span<SalesRecord> room)
    {
        _loaded.Span.CopyTo(room);
        byte[] bytes = _packed.Load();
        for (int index = 0, at = 0, step = -1; at < bytes.Length; index++)
        {
            int sales = bytes[at++];
            if (sales != InFull)
            {
                int left = bytes[at++];
                room[index] = new SalesRecord(++step, sales, left == Uncounted ? double.PositiveInfinity : sales + left);
                continue;
            }

            step += Compact.ReadChange(bytes, ref at);
            room[index] = new SalesRecord(step, Compact.Read(bytes, ref at), Compact.Read(bytes, ref at))
            {
                Share = (float)Compact.Read(bytes, ref at),
            };
        }

        return room[..Length];
    }
}
