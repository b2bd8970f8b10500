using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace SimCluster.Sales;

/// <summary>One sheet of an Excel workbook. A formula gives its saved value, and an error gives a blank.</summary>
internal sealed class WorkbookRows : RowReader
{
    private readonly IExcelDataReader _workbook;
    private readonly ILookup<int, CellRange> _mergedFromRow;
    private readonly List<(CellRange Range, string Text)> _merged = [];
    private readonly int _daysToAdd;

    public WorkbookRows(string path, Stream file, int sheet, WorkbookParts parts)
        : base(path)
    {
        _workbook = Open(file);
        for (int skipped = 0; skipped < sheet; skipped++)
        {
            _workbook.NextResult();
        }

        // ExcelDataReader knows only the spelling 1, though the format also allows true.
        CountsDaysFrom1904 = parts.Date1904?.Trim().ToLowerInvariant() is "1" or "true" or "on";
        _daysToAdd = CountsDaysFrom1904 && parts.Date1904 != "1" ? FileTimes.DaysFrom1900To1904 : 0;
        UnsavedFormulas = [.. parts.UnsavedFormulas[_workbook.Name]];
        _mergedFromRow = (_workbook.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(range => range.FromRow);
    }

    public override double ShareRead => (double)Line / Math.Max(_workbook.RowCount, 1);

    public static List<string> SheetNames(Stream file)
    {
        using IExcelDataReader workbook = Open(file);
        List<string> names = [workbook.Name];
        while (workbook.NextResult())
        {
            names.Add(workbook.Name);
        }

        return names;
    }

    public override double? StoredNumber(int column) => column < CellCount ? _workbook.GetValue(column) as double? : null;

    public override void Dispose() => _workbook.Dispose();

    protected override bool Advance()
    {
        int row = (int)Line++;
        CellCount = _workbook.FieldCount;
        if (!_workbook.Read())
        {
            return false;
        }

        // A merged cell stores its value in its first row only.
        _merged.RemoveAll(cell => cell.Range.ToRow < row);
        _merged.ForEach(cell => StandIns[cell.Range.FromColumn] = cell.Text);
        _merged.AddRange(_mergedFromRow[row].Select(range => (range, this[range.FromColumn].ToString())));
        return true;
    }

    protected override ReadOnlySpan<char> Cell(int column) => _workbook.GetValue(column) switch
    {
        // A time is stored as a fraction of a day, so 23:00 may come back as 22:59:59.9999.
        DateTime date => date.AddDays(_daysToAdd).AddMilliseconds(500).ToString(
            date.TimeOfDay == default && _workbook.GetNumberFormatString(column)?.Contains(':') != true
                ? "yyyy-MM-dd"
                : "yyyy-MM-dd HH:mm:ss",
            CultureInfo.InvariantCulture),

        // A code such as 007 is often the number 7 with the format 000.
        double number when double.IsInteger(number) && _workbook.GetNumberFormatString(column) is ['0', '0', ..] format
            && !format.ContainsAnyExcept('0') => number.ToString(format, CultureInfo.InvariantCulture),
        double number when double.IsInteger(number) => number.ToString("F0", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static IExcelDataReader Open(Stream file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        file.Position = 0;
        return ExcelReaderFactory.CreateReader(file, new ExcelReaderConfiguration { LeaveOpen = true });
    }
}
