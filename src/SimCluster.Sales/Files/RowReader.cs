using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>The rows of a table, one at a time, whatever the file's format.</summary>
internal abstract class RowReader(string path) : IDisposable
{
    public string Path => path;

    /// <summary>The current row's line in the file, or row in the sheet, counted from 1.</summary>
    public long Line { get; protected set; }

    public int CellCount { get; protected set; }

    public abstract double ShareRead { get; }

    /// <summary>Whether commas separate the cells, in which case 1.234 is a fraction.</summary>
    public virtual bool IsCommaSeparated => false;

    /// <summary>Whether a date that is given as a plain number counts its days from 1904, as some workbooks do.</summary>
    public bool CountsDaysFrom1904 { get; protected init; }

    /// <summary>The columns of a workbook whose formulas have no saved values, and so look blank.</summary>
    protected int[] UnsavedFormulas { get; init; } = [];

    /// <summary>Text that takes the place of blank cells in the current row, by column, such as the name in a merged cell above.</summary>
    public Dictionary<int, string> StandIns { get; } = [];

    /// <summary>A cell without the spaces around it, and empty past the row's end. It is valid until another cell is read.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            ReadOnlySpan<char> cell = StandIns.Count > 0 && StandIns.TryGetValue(column, out string? text) ? text
                : (uint)column < (uint)CellCount ? Cell(column)
                : [];
            return cell is [> ' ' and < '\x7F', ..] and [.., > ' ' and < '\x7F'] ? cell : cell.Trim();
        }
    }

    public bool Next()
    {
        bool hasRow;
        StandIns.Clear();
        try
        {
            hasRow = Advance();
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            throw Damaged(path, failure);
        }

        return Line <= SalesLimits.Rows ? hasRow : throw SalesLimits.Exceeded(path, SalesLimits.Rows, "rows");
    }

    /// <summary>The cell's value if the format stores it as a number, so that no decimal mark can be mistaken.</summary>
    public virtual double? StoredNumber(int column) => null;

    public virtual string[] Cells() => [.. Enumerable.Range(0, CellCount).Select(column => this[column].ToString())];

    /// <summary>A cell too many means that those before it have shifted into the wrong columns.</summary>
    public void RefuseCellsPast(int headerWidth)
    {
        for (int column = headerWidth; column < CellCount; column++)
        {
            if (!this[column].IsEmpty)
            {
                throw Mistake($"The row has {column + 1} cells or more, but the header has {headerWidth}. "
                    + "Put quotation marks around a name or number that holds the delimiter.");
            }
        }
    }

    public void RefuseUnsavedFormulas(int column, string[] header)
    {
        if (UnsavedFormulas.Contains(column))
        {
            throw new BadInputException(path, $"The column {CellText.Quote(header[column])} holds formulas whose values were not saved. "
                + "Open the workbook in a spreadsheet program and save it again, or export it as CSV.");
        }
    }

    public virtual BadInputException Mistake(string message) => new(path, Line, message);

    public abstract void Dispose();

    /// <summary>The libraries that unpack files throw exceptions of every type at a damaged one.</summary>
    public static bool IsDamage(Exception failure) => failure is not (BadInputException or OperationCanceledException);

    public static BadInputException Damaged(string path, Exception failure) =>
        failure.GetBaseException() is DllNotFoundException
            ? new(path, "Parquet cannot be read on this kind of machine. Export the file as CSV.")
            : new(path, $"The file is damaged, cut short or locked with a password ({Reason(failure)}). Export it again.");

    /// <summary>The Parquet library puts the name of a C++ type before its message.</summary>
    public static string Reason(Exception failure) =>
        failure.Message.Split("(message: '") is [_, string inner] ? inner.TrimEnd('.', '\'', ')') : failure.Message.TrimEnd('.');

    protected abstract bool Advance();

    protected abstract ReadOnlySpan<char> Cell(int column);
}
