using System.Buffers;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimCluster.Reports;

internal enum CellFormat
{
    Text,

    /// <summary>Several words, each of which is a choice in the column's filter.</summary>
    Words,

    /// <summary>As <see cref="Figures.Number"/> writes it.</summary>
    Figure,

    /// <summary>A level or a count, with all its digits.</summary>
    Quantity,
    Percent,
    Money,
}

/// <summary>Text, or else a number, which is NaN where it is missing.</summary>
internal readonly record struct Cell(string? Text, double Number)
{
    public static implicit operator Cell(string text) => new(text, 0);

    public static implicit operator Cell(double number) => new(null, number);
}

internal sealed record LookupColumn(string Header, CellFormat Format)
{
    /// <summary>Whether the reader can keep only the rows with one of its values.</summary>
    public bool Filters { get; init; }

    /// <summary>Whether it is only a filter.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Whether a printed list has it. A table with no such column cannot be printed whole.</summary>
    public bool Prints { get; init; }

    /// <summary>What a missing figure is shown as.</summary>
    public string Missing { get; init; } = Figures.Missing;

    /// <summary>Set for a column of a detail that is drawn too.</summary>
    public Mark? Mark { get; init; }

    /// <inheritdoc cref="Series.Colour"/>
    public int? Colour { get; init; }
}

/// <summary>A table that every row has of its own. Its rows are numbered, unless they are named.</summary>
internal sealed record LookupDetail(
    string Header, [property: JsonPropertyName("rows")] IReadOnlyList<string> RowNames, IReadOnlyList<LookupColumn> Columns)
{
    /// <summary>The title of the chart of its marked columns.</summary>
    public string? Chart { get; init; }
}

/// <summary>
/// A row's sales from the table's first date on, the places of those that sold out or were promoted, and the forecast after them.
/// </summary>
internal sealed record LookupHistory(double[] Sales, double[] SoldOut, double[] Promoted, double[] Mean, double[] Low, double[] High);

/// <summary>
/// A table that the reader can search, filter and sort, which lookup.js shows. Its first two columns are the product and the location.
/// Details are compressed in blocks, and only one that is asked for is opened, so a large table costs the page little. Cells
/// are written as they come, without the serializer, since the size so far decides when the table is full.
/// </summary>
internal sealed class Lookup(IReadOnlyList<LookupColumn> columns, params IReadOnlyList<LookupDetail> details)
{
    public const int MostRows = 50_000;

    /// <summary>With plotly.js and the rest of a report, this keeps a page under 25 MB.</summary>
    private const int MostBytes = 20_000_000;

    private const int BlockRows = 64;

    private readonly ArrayBufferWriter<byte> _rows = new(), _block = new();
    private readonly List<byte[]> _blocks = [];
    private long _blockBytes;

    /// <summary>The labels of the steps of each row's history.</summary>
    public string[] Dates { get; init; } = [];

    public int Count { get; private set; }

    public bool IsFull => Count == MostRows || _rows.WrittenCount + (_blockBytes * 4 / 3) > MostBytes;

    /// <summary>
    /// A link within the page that sets the table up. A key is a filter's header, rising or falling for a column to sort by, or open and at
    /// for a product and its location.
    /// </summary>
    public static string LinkTo(params (string Key, string Value)[] choices) =>
        "#" + string.Join('&', choices.Select(each => $"{each.Key}={Uri.EscapeDataString(each.Value)}"));

    /// <summary>Adds a row, with some lines for its detail. <paramref name="cellOf"/> is asked by detail, column and row.</summary>
    public void Add(
        ReadOnlySpan<Cell> cells, string note, ReadOnlySpan<int> detailRows, Func<int, int, int, Cell> cellOf,
        LookupHistory? history = null)
    {
        _rows.Write(Count == 0 ? "["u8 : ","u8);
        using var json = new Utf8JsonWriter(_rows);
        json.WriteStartArray();
        for (int column = 0; column < cells.Length; column++)
        {
            Write(json, cells[column], columns[column].Format);
        }

        json.WriteEndArray();
        json.Flush();

        _block.Write(_block.WrittenCount == 0 ? "["u8 : ","u8);
        json.Reset(_block);
        json.WriteStartArray();
        json.WriteStringValue(note);
        WriteHistory(json, history);
        for (int detail = 0; detail < details.Count; detail++)
        {
            WriteDetail(json, detail, detailRows[detail], cellOf);
        }

        json.WriteEndArray();
        json.Flush();
        if (++Count % BlockRows == 0)
        {
            CloseBlock();
        }
    }

    public string ToJson()
    {
        CloseBlock();
        var all = new LookupJson(columns, details, new RawJson([.. _rows.WrittenSpan, (byte)']']), BlockRows, _blocks, Dates);
        return JsonSerializer.Serialize(all, PageJson.Default.LookupJson);
    }

    /// <summary>A figure is rounded here to just the digits that are shown, which makes the text short and rounds it only once.</summary>
    private static void Write(Utf8JsonWriter json, Cell cell, CellFormat format)
    {
        double size = Math.Abs(cell.Number);
        if (cell.Text is not null)
        {
            json.WriteStringValue(cell.Text);
        }
        else if (!double.IsFinite(size))
        {
            json.WriteNullValue();
        }
        else if (size < 1e15 && double.IsInteger(size))
        {
            json.WriteNumberValue((long)cell.Number);
        }
        else
        {
            int digits = format switch
            {
                CellFormat.Money => 2,
                CellFormat.Figure => Math.Max(2 - (int)Math.Floor(Math.Log10(size)), 0),
                CellFormat.Percent => size is < 0.0005 or >= 0.9995 ? 15 : 3,
                _ => 6,
            };
            json.WriteNumberValue(
                digits > 14 || size > 1e15 ? cell.Number : (double)Math.Round((decimal)cell.Number, digits, MidpointRounding.AwayFromZero));
        }
    }

    private static void WriteHistory(Utf8JsonWriter json, LookupHistory? history)
    {
        double[][] lists = history is var (sales, soldOut, promoted, mean, low, high) ? [sales, soldOut, promoted, mean, low, high] : [];
        json.WriteStartArray();
        foreach (double[] list in lists)
        {
            json.WriteStartArray();
            foreach (double value in list)
            {
                Write(json, value, list == history!.Mean ? CellFormat.Figure : CellFormat.Quantity);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private void WriteDetail(Utf8JsonWriter json, int detail, int rows, Func<int, int, int, Cell> cellOf)
    {
        json.WriteStartArray();
        for (int column = 0; column < details[detail].Columns.Count; column++)
        {
            json.WriteStartArray();
            for (int row = 0; row < rows; row++)
            {
                Write(json, cellOf(detail, column, row), details[detail].Columns[column].Format);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private void CloseBlock()
    {
        if (_block.WrittenCount == 0)
        {
            return;
        }

        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
        {
            gzip.Write(_block.WrittenSpan);
            gzip.Write("]"u8);
        }

        _blocks.Add(packed.ToArray());
        _blockBytes += _blocks[^1].Length;
        _block.ResetWrittenCount();
    }
}
