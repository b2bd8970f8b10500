using System.Globalization;
using ParquetSharp;
using ParquetSharp.Arrow;
using ParquetSharp.IO;

namespace SimCluster.Sales;

/// <summary>A Parquet file, with the column names as its first row. Nested columns are left out.</summary>
internal sealed class ParquetRows : RowReader
{
    private readonly ManagedRandomAccessFile _bytes;
    private readonly FileReader _file;
    private readonly ParquetColumn[] _columns;
    private readonly long _rowCount;

    public ParquetRows(string path, Stream file)
        : base(path)
    {
        using var properties = ArrowReaderProperties.GetDefault();
        (properties.PreBuffer, properties.BatchSize) = (false, 8192);
        properties.CoerceInt96TimestampUnit = Apache.Arrow.Types.TimeUnit.Second;
        _bytes = new ManagedRandomAccessFile(file, leaveOpen: true);
        _file = new FileReader(_bytes, arrowProperties: properties);
        using ParquetFileReader footer = _file.ParquetReader;
        SchemaDescriptor schema = footer.FileMetaData.Schema;
        Dictionary<string, Func<long, DateTime>> periods = PandasPeriods.In(footer.FileMetaData.KeyValueMetadata);
        _columns =
        [
            .. Enumerable.Range(0, schema.NumColumns)
                .Where(index => schema.Column(index).MaxRepetitionLevel == 0 && schema.Column(index).Path.ToDotVector().Length == 1)
                .Select(index =>
                    new ParquetColumn(_file, index, schema.Column(index), periods.GetValueOrDefault(schema.Column(index).Name))),
        ];
        (_rowCount, CellCount) = (footer.FileMetaData.NumRows, _columns.Length);

    }

    public override double ShareRead => Line / (_rowCount + 1.0);

    /// <summary>The number is taken from its shortest text, so that a single-precision 0.1 stays 0.1.</summary>
    public override double? StoredNumber(int column) =>
        _columns[column].HoldsNumbers && double.TryParse(Cell(column), CultureInfo.InvariantCulture, out double number) ? number : null;

    /// <summary>A column that cannot be read looks blank here. It becomes a mistake only if it is used.</summary>
    public override string[] Cells() =>
        [.. _columns.Select(column => (Line == 1 ? column.Name : column.At(Line - 2)).Trim().ToString())];

    public override void Dispose()
    {
        Array.ForEach(_columns, column => column.Dispose());
        _file.Dispose();
        _bytes.Dispose();
    }

    protected override bool Advance() => ++Line <= _rowCount + 1;

    protected override ReadOnlySpan<char> Cell(int column)
    {
        ReadOnlySpan<char> cell = Line == 1 ? _columns[column].Name : _columns[column].At(Line - 2);
        return _columns[column].Failure is not { } failure ? cell : throw Mistake(
            $"The column {CellText.Quote(_columns[column].Name)} cannot be read ({failure}). "
            + "Export the file again without a password, and with text, numbers or dates in that column.");
    }
}
