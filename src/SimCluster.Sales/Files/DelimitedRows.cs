using System.Text;
using nietras.SeparatedValues;

namespace SimCluster.Sales;

/// <summary>
/// Delimited text. Sep splits the lines, and <see cref="QuotedCells"/> splits again those that hold a quotation mark. Sep would take
/// the inch mark in 12" pizza to open a quotation, and Sylvan.Data.Csv splits a quoted cell that has a space before it.
/// </summary>
internal sealed class DelimitedRows : RowReader
{
    private readonly Stream _file;
    private readonly Func<Stream> _openBytes;
    private readonly SalesReadOptions _options;
    private readonly SepReader _lines;
    private readonly QuotedCells _quoted;
    private readonly char _delimiter;
    private bool _hasQuotes;
    private long _linesRead;

    public DelimitedRows(string path, Stream file, Func<Stream> openBytes, char delimiter, SalesReadOptions options)
        : base(path)
    {
        (_file, _openBytes, _options, _delimiter, _quoted) = (file, openBytes, options, delimiter, new QuotedCells(delimiter));
        try
        {
            _lines = Sep.New(delimiter)
                .Reader(sep => sep with { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = true })
                .From(DecodedText.Open(openBytes(), options.Encoding));
        }
        catch (DecoderFallbackException)
        {
            throw NotText();
        }
    }

    public override double ShareRead => (double)_file.Position / Math.Max(_file.Length, 1);

    public override bool IsCommaSeparated => _delimiter == ',';

    public override void Dispose() => _lines.Dispose();

    protected override bool Advance()
    {
        if (!NextLine())
        {
            return false;
        }

        Line = ++_linesRead;
        _hasQuotes = _lines.Current.Span.Contains('"');
        if (_hasQuotes)
        {
            SplitQuoted();
        }

        CellCount = _hasQuotes ? _quoted.Count : _lines.Current.ColCount;
        return true;
    }

    protected override ReadOnlySpan<char> Cell(int column) => _hasQuotes ? _quoted[column] : _lines.Current[column].Span;

    private bool NextLine()
    {
        try
        {
            return _lines.MoveNext();
        }
        catch (DecoderFallbackException)
        {
            throw NotText();
        }
        catch (NotSupportedException)
        {
            throw new BadInputException(
                Path, _linesRead + 1, "The line is over 16 million characters long. Export a row per series and date.");
        }
    }

    private BadInputException NotText() => new(
        Path, DecodedText.FirstBadLine(_openBytes(), _options.Encoding),
        $"This line is not {_options.Encoding ?? "UTF-8"} text. Save the file as CSV UTF-8, or name its encoding, as in "
        + $"{_options.Spell("encoding", "windows-1252")} for Western Europe and the Americas, windows-1251 for Cyrillic, or shift_jis.");

    private void SplitQuoted()
    {
        _quoted.Clear();
        while (!_quoted.AddLine(_lines.Current.Span))
        {
            if (_quoted.OpenLength > SalesLimits.CellLength || !NextLine())
            {
                throw Mistake("A quotation mark opens a cell and is never closed. Close it, or remove it.");
            }

            _linesRead++;
        }

        if (_quoted.JoinedRows)
        {
            throw Mistake($"A quotation mark opens a cell and runs into line {_linesRead}. Close it, or remove it.");
        }
    }
}
