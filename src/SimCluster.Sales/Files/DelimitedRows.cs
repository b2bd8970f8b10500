using System.Text;
using CsvHelper;

namespace SimCluster.Sales;

/// <summary>Delimited text, read as a spreadsheet reads it: the inch mark in 12" pizza does not open a quotation.</summary>
internal sealed class DelimitedRows : RowReader
{
    private const int LongestRow = 16 << 20;

    private readonly Stream _file;
    private readonly Func<Stream> _openBytes;
    private readonly SalesReadOptions _options;
    private readonly CsvReader _csv;
    private readonly char _delimiter;
    private char[] _text = [];

    public DelimitedRows(string path, Stream file, Func<Stream> openBytes, char delimiter, SalesReadOptions options)
        : base(path)
    {
        (_file, _openBytes, _options, _delimiter) = (file, openBytes, options, delimiter);
        _csv = CsvReader.Create(DecodedText.Open(openBytes(), options.Encoding), new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = LongestRow,
            OnMalformedRecord = RefuseRunawayQuotation,
        });
    }

    public override double ShareRead => (double)_file.Position / Math.Max(_file.Length, 1);

    public override bool IsCommaSeparated => _delimiter == ',';

    public override void Dispose() => _csv.Dispose();

    protected override bool Advance()
    {
        try
        {
            if (!_csv.Read())
            {
                return false;
            }
        }
        catch (DecoderFallbackException)
        {
            throw new BadInputException(
                Path, DecodedText.FirstBadLine(_openBytes(), _options.Encoding),
                $"This line is not {_options.Encoding ?? "UTF-8"} text. Save the file as CSV UTF-8, or name its encoding, as in "
                + $"{_options.Spell("encoding", "windows-1252")} for Western Europe and the Americas, "
                + "windows-1251 for Cyrillic, or shift_jis.");
        }
        catch (CsvFormatException)
        {
            throw new BadInputException(
                Path, Line + 1, "The row is over 16 MB long. Close any quotation mark that it opens, or export a row per series and date.");
        }

        (Line, CellCount) = (_csv.LineNumber, _csv.FieldCount);
        return true;
    }

    protected override ReadOnlySpan<char> Cell(int column)
    {
        // The library's trimming is slow, and is needed only to find a quotation mark that has spaces before it.
        ReadOnlySpan<byte> bytes = _csv.GetRawSpan(column) is [> (byte)'"', ..] raw ? raw : _csv.GetSpan(column);
        Span<char> text = bytes.Length <= _text.Length ? _text : _text = new char[2 * bytes.Length];

        // Most cells are a few ASCII characters, which take less time to copy than the decoder takes to start.
        int bits = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            bits |= text[i] = (char)bytes[i];
        }

        return text[..(bits < 0x80 ? bytes.Length : Encoding.UTF8.GetChars(bytes, text))];
    }

    /// <summary>A quotation that runs over a line's end and closes in mid-cell was opened by accident, and has swallowed rows.</summary>
    private void RefuseRunawayQuotation(CsvMalformedRecord row)
    {
        int lineEnds = row.RawRecord.ReplaceLineEndings("\n").Count('\n');
        bool isOpen = row.Reason == CsvMalformedReason.UnterminatedQuote;
        if (isOpen || (row.Reason == CsvMalformedReason.TextAfterClosingQuote && lineEnds > 0))
        {
            string end = isOpen ? "is never closed" : $"runs into line {row.LineNumber + lineEnds}";
            throw new BadInputException(Path, row.LineNumber, $"A quotation mark opens a cell and {end}. Close it, or remove it.");
        }
    }
}
