using System.Buffers;

namespace SimCluster.Reports;

/// <summary>
/// Writes a UTF-8 CSV file a field at a time. A library's writer cannot reuse a key that was quoted and guarded once for many rows.
/// </summary>
internal sealed class CsvWriter : IDisposable
{
    private const int LongestNumber = 32;

    /// <summary>A spreadsheet may take a semicolon or a tab for the delimiter, so those are quoted too.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\n\r;\t");

    private readonly StreamWriter _file;
    private readonly char[] _digits = new char[LongestNumber];
    private bool _isRowOpen;

    public CsvWriter(string path, params IEnumerable<string> headers)
    {
        _file = OutputFile.CreateText(path);
        Encoded(Encode(headers)).EndRow();
    }

    /// <summary>Prepares neighbouring text fields once, so that <see cref="Encoded"/> can repeat them on many rows.</summary>
    public static string Encode(params IEnumerable<string> texts) => string.Join(',', texts.Select(Escape));

    /// <summary>Text that a spreadsheet would take for a formula gets an apostrophe in front.</summary>
    public CsvWriter Text(string text) => Encoded(Escape(text));

    public CsvWriter Encoded(ReadOnlySpan<char> fields)
    {
        if (_isRowOpen)
        {
            _file.Write(',');
        }

        _file.Write(fields);
        _isRowOpen = true;
        return this;
    }

    public CsvWriter Number(long value)
    {
        value.TryFormat(_digits, out int length);
        return Encoded(_digits.AsSpan(0, length));
    }

    /// <summary>Writes the shortest digits that read back as the same double. NaN is blank, and infinity is Infinity.</summary>
    public CsvWriter Number(double value)
    {
        if (Math.Abs(value) < 1e15 && value == (long)value)
        {
            return Number((long)value);
        }

        value.TryFormat(_digits, out int length);
        return double.IsNaN(value) ? Blank() : Encoded(_digits.AsSpan(0, length));
    }

    public CsvWriter Blank() => Encoded([]);

    public void EndRow()
    {
        _file.Write('\n');
        _isRowOpen = false;
    }

    public void Dispose() => _file.Dispose();

    private static string Escape(string text)
    {
        // Looking past apostrophes keeps =a and '=a apart, and some spreadsheets look past white space.
        bool isFormula = text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..];
        string safe = isFormula ? "'" + text : text;
        return safe.AsSpan().ContainsAny(NeedQuotes) ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe;
    }
}
