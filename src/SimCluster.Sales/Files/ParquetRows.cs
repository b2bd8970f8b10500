using System.Globalization;
using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace SimCluster.Sales;

/// <summary>A Parquet file, a row group at a time, with the column names as its first row. Nested columns are left out.</summary>
internal sealed class ParquetRows : RowReader
{
    private static readonly MethodInfo ReadValuesMethod =
        typeof(ParquetRows).GetMethod(nameof(ReadValues), BindingFlags.NonPublic | BindingFlags.Static)!;

    private readonly ParquetReader _file;
    private readonly DataField[] _fields;
    private readonly long _rowCount;
    private Func<int, object?>[] _columns = [];
    private int _nextGroup, _row, _rowsInGroup;

    public ParquetRows(string path, Stream file)
        : base(path)
    {
        file.Position = 0;
        _file = ParquetReader.CreateAsync(file, leaveStreamOpen: true).GetAwaiter().GetResult();
        _fields = [.. _file.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        _rowCount = _file.RowGroups.Sum(group => group.RowCount);
        CellCount = _fields.Length;
        if (_rowCount > SalesLimits.Records)
        {
            throw SalesLimits.Exceeded(path, SalesLimits.Records, "rows");
        }
    }

    private delegate Func<int, object?> ColumnReader(ParquetRowGroupReader group, DataField field);

    public override double ShareRead => Line / (_rowCount + 1.0);

    public override double? StoredNumber(int column) => _columns[column](_row) switch
    {
        double number => number,
        decimal number => (double)number,

        // Through its shortest text, so that a single-precision 0.1 stays 0.1.
        float number => double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        _ => null,
    };

    public override void Dispose() => _file.DisposeAsync().AsTask().GetAwaiter().GetResult();

    protected override bool Advance()
    {
        if (++Line == 1)
        {
            return true;
        }

        for (_row++; _row >= _rowsInGroup; _row = 0)
        {
            if (_nextGroup == _file.RowGroupCount)
            {
                return false;
            }

            using ParquetRowGroupReader group = _file.OpenRowGroupReader(_nextGroup++);
            _rowsInGroup = (int)group.RowCount;
            _columns = [.. _fields.Select(field => ReadColumn(group, field))];
        }

        return true;
    }

    protected override ReadOnlySpan<char> Cell(int column) => Line == 1 ? _fields[column].Name : _columns[column](_row) switch
    {
        DateTime date => DateOnly.FromDateTime(date).ToString("O", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static Func<int, object?> ReadColumn(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string?[group.RowCount];
            group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => texts[row];
        }

        return field.ClrType.IsValueType && !field.ClrType.IsGenericType
            ? ReadValuesMethod.MakeGenericMethod(field.ClrType).CreateDelegate<ColumnReader>()(group, field)
            : _ => null;
    }

    private static Func<int, object?> ReadValues<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            group.ReadAsync(field, optional.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => optional[row];
        }

        var values = new T[group.RowCount];
        group.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
        return row => values[row];
    }
}
