using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace SimCluster.Sales;

/// <summary>One sheet of an Excel workbook. A formula gives its saved value, and an error gives a blank.</summary>
internal sealed class WorkbookRows : RowReader
{
    private readonly IExcelDataReader _workbook;

    public WorkbookRows(string path, Stream file, int sheet)
        : base(path)
    {
        _workbook = Open(file);
        for (int skipped = 0; skipped < sheet; skipped++)
        {
            _workbook.NextResult();
        }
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
        Line++;
        CellCount = _workbook.FieldCount;
        return _workbook.Read();
    }

    protected override ReadOnlySpan<char> Cell(int column) => _workbook.GetValue(column) switch
    {
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),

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
