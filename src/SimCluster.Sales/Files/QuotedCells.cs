using System.Runtime.InteropServices;

namespace SimCluster.Sales;

/// <summary>Splits a row as spreadsheets do: a quotation mark is special only at the start of a cell.</summary>
internal sealed class QuotedCells(char delimiter)
{
    private readonly List<char> _text = [];
    private readonly List<int> _starts = [0];
    private bool _isOpen;

    public int Count => _starts.Count - 1;

    public int OpenLength => _text.Count - _starts[^1];

    /// <summary>Whether a quotation ran over a line end and closed in mid-cell, as one does that was opened by accident.</summary>
    public bool JoinedRows { get; private set; }

    public ReadOnlySpan<char> this[int cell] => CollectionsMarshal.AsSpan(_text)[_starts[cell].._starts[cell + 1]];

    public void Clear()
    {
        _text.Clear();
        _starts.RemoveRange(1, Count);
        (_isOpen, JoinedRows) = (false, false);
    }

    /// <summary>Says whether the row is complete. If not, a quoted cell goes on in the next line.</summary>
    public bool AddLine(ReadOnlySpan<char> line)
    {
        for (bool continues = _isOpen; ; continues = false)
        {
            if (!_isOpen && line.TrimStart(' ') is ['"', .. var quoted])
            {
                _isOpen = true;
                line = quoted;
            }

            if (_isOpen && !CloseQuotation(ref line))
            {
                return false;
            }

            int end = line.IndexOf(delimiter);
            ReadOnlySpan<char> rest = end < 0 ? line : line[..end];
            JoinedRows |= continues && !rest.IsWhiteSpace();
            _text.AddRange(rest);
            _starts.Add(_text.Count);
            if (end < 0)
            {
                return true;
            }

            line = line[(end + 1)..];
        }
    }

    private bool CloseQuotation(ref ReadOnlySpan<char> line)
    {
        for (int quote = line.IndexOf('"'); quote >= 0; quote = line.IndexOf('"'))
        {
            bool isDoubled = line[(quote + 1)..].StartsWith('"');
            _text.AddRange(line[..(isDoubled ? quote + 1 : quote)]);
            line = line[(quote + (isDoubled ? 2 : 1))..];
            if (!isDoubled)
            {
                _isOpen = false;
                return true;
            }
        }

        _text.AddRange(line);
        _text.Add('\n');
        return false;
    }
}
