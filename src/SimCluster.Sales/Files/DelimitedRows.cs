using nietras.SeparatedValues;

namespace SimCluster.Sales;

/// <summary>
/// Delimited text. Sep splits the lines, and <see cref="QuotedCells"/> redoes those with a quote, since Sep would take the inch mark
/// in 12" pizza to open a quotation and join the next row to it.
/// </summary>
internal sealed class DelimitedRows : RowReader
{
    private readonly DecodedText _text;
    private readonly SepReader _lines;
    private readonly QuotedCells _quoted;
    private readonly char _delimiter;
    private bool _hasQuotes;
    private long _linesRead;

    public DelimitedRows(string path, DecodedText text, char delimiter)
        : base(path)
    {
        (_text, _delimiter, _quoted) = (text, delimiter, new QuotedCells(delimiter));
        _lines = Sep.New(delimiter)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = true })
            .From(text.Reader);
    }

    public override double ShareRead => _text.ShareRead;

    public override bool IsCommaSeparated => _delimiter == ',';

    public override void AddNotes(NoteBook notes) => _text.AddNotes(notes);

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
        catch (NotSupportedException)
        {
            throw new BadInputException(
                Path, _linesRead + 1, "The line is over 16 million characters long. Export a row per series and date.");
        }
    }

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
