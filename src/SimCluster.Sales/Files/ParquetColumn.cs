using System.Globalization;
using System.Runtime.CompilerServices;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using NodaTime;
using ParquetSharp;
using ParquetSharp.Arrow;
using Encoding = System.Text.Encoding;

namespace SimCluster.Sales;

/// <summary>One column of a Parquet file, as text. It is unpacked only as far as it is asked for, so an unused one costs little.</summary>
internal sealed class ParquetColumn(FileReader file, int index, ColumnDescriptor descriptor, Func<long, DateTime>? periodStart)
    : IDisposable
{
    private const int MostRemembered = 100_000;

    /// <summary>The text of each date, count or code that has come up, since most of them come again and again.</summary>
    private readonly Dictionary<long, string> _texts = [];
    private readonly bool _isUuid = descriptor is { PhysicalType: PhysicalType.FixedLenByteArray, LogicalType.Type: LogicalTypeEnum.Uuid };
    private IArrowArrayStream? _batches;
    private RecordBatch? _batch;
    private IArrowArray? _values;
    private char[] _text = new char[32];
    private DateTimeZone? _zone;
    private long _start, _end;

    public string Name { get; } = descriptor.Name;

    public bool HoldsNumbers =>
        _batch?.Column(0).Data.DataType is NumberType or FixedSizeBinaryType { TypeId: not ArrowTypeId.FixedSizedBinary };

    public string? Failure { get; private set; }

    /// <summary>Empty if the column cannot be read. Rows count from 0, and must be asked for in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<char> At(long row)
    {
        try
        {
            while (row >= _end && Failure is null)
            {
                _batches ??= file.GetRecordBatchReader(columns: [index]);
                _batch?.Dispose();
                _batch = _batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult() ?? throw new EndOfStreamException();
                (_start, _end, _values) = (_end, _end + _batch.Length, _batch.Column(0));
            }

            return Failure is null ? Text(_values!, (int)(row - _start)) : [];
        }
        catch (Exception failure) when (RowReader.IsDamage(failure))
        {
            Failure = RowReader.Reason(failure);
            return [];
        }
    }

    public void Dispose()
    {
        _batch?.Dispose();
        _batches?.Dispose();
    }

    /// <summary>A database exports a code of its type NUMBER with ten places of zeros.</summary>
    private static string WithoutLastZeros(string number) => number.Contains('.') ? number.TrimEnd('0').TrimEnd('.') : number;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<char> Text(IArrowArray values, int row)
    {
        switch (values)
        {
            case DictionaryArray { NullCount: 0, Indices: Int32Array codes, Dictionary: BinaryArray } coded:
                return Text(coded.Dictionary, codes.Values[row]);
            case BinaryArray texts:
                ReadOnlySpan<byte> bytes = texts.GetBytes(row);
                _text = bytes.Length <= _text.Length ? _text : new char[2 * bytes.Length];
                return _text.AsSpan(0, Encoding.UTF8.GetChars(bytes, _text));
        }

        long? bits = values switch
        {
            _ when values.NullCount > 0 && values.IsNull(row) => null,
            PrimitiveArray<long> numbers => numbers.Values[row],
            PrimitiveArray<int> numbers => numbers.Values[row],
            DoubleArray numbers => BitConverter.DoubleToInt64Bits(numbers.Values[row]),
            _ => null,
        };
        if (bits is null || !_texts.TryGetValue(bits.Value, out string? text))
        {
            text = Convert.ToString(Value(values, row), CultureInfo.InvariantCulture)!;
            _ = bits is not null && _texts.Count < MostRemembered && _texts.TryAdd(bits.Value, text);
        }

        return text;
    }

    private object? Value(IArrowArray values, int row) => values is NullArray || values.IsNull(row) ? "" : values switch
    {
        BinaryArray texts => Encoding.UTF8.GetString(texts.GetBytes(row)),
        LargeBinaryArray texts => Encoding.UTF8.GetString(texts.GetBytes(row)),
        BinaryViewArray texts => Encoding.UTF8.GetString(texts.GetBytes(row)),
        DictionaryArray coded => Value(coded.Dictionary, Convert.ToInt32(Value(coded.Indices, row), CultureInfo.InvariantCulture)),
        Date32Array dates => dates.GetDateOnly(row)!.Value.ToString("O", CultureInfo.InvariantCulture),
        Date64Array dates => dates.GetDateOnly(row)!.Value.ToString("O", CultureInfo.InvariantCulture),
        TimestampArray times => Time(times.GetTimestamp(row)!.Value, ((TimestampType)times.Data.DataType).Timezone),
        Int64Array counts when periodStart is not null =>
            periodStart(counts.GetValue(row)!.Value).ToString("s", CultureInfo.InvariantCulture),
        Int64Array numbers => numbers.GetValue(row),
        Int32Array numbers => numbers.GetValue(row),
        DoubleArray numbers => numbers.GetValue(row),
        FloatArray numbers => numbers.GetValue(row),
        HalfFloatArray numbers => numbers.GetValue(row),
        Int16Array numbers => numbers.GetValue(row),
        Int8Array numbers => numbers.GetValue(row),
        UInt64Array numbers => numbers.GetValue(row),
        UInt32Array numbers => numbers.GetValue(row),
        UInt16Array numbers => numbers.GetValue(row),
        UInt8Array numbers => numbers.GetValue(row),
        BooleanArray flags => flags.GetValue(row),
        Decimal32Array numbers => WithoutLastZeros(numbers.GetString(row)!),
        Decimal64Array numbers => WithoutLastZeros(numbers.GetString(row)!),
        Decimal128Array numbers => WithoutLastZeros(numbers.GetString(row)!),
        Decimal256Array numbers => WithoutLastZeros(numbers.GetString(row)!),
        FixedSizeBinaryArray codes =>
            _isUuid ? new Guid(codes.GetBytes(row), bigEndian: true) : Encoding.UTF8.GetString(codes.GetBytes(row)),
        _ => throw new NotSupportedException($"its type is {values.Data.DataType.Name}"),
    };

    /// <summary>Parquet stores a time with a zone in UTC, where it may fall on another date than it did in the shop.</summary>
    private string Time(DateTimeOffset time, string? zone) => string.IsNullOrEmpty(zone)
        ? time.ToString("s", CultureInfo.InvariantCulture)
        : TimeZones.At(time, _zone ??= TimeZones.Find(zone) ?? throw new NotSupportedException($"its time zone {zone} is unknown"))
            .ToString("O", CultureInfo.InvariantCulture);
}
