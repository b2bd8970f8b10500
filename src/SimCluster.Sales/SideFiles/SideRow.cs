namespace SimCluster.Sales;

/// <summary>The current row of a <see cref="SideTable"/>. A blank cell, or a column of -1, gives null.</summary>
/// <param name="rows">The file.</param>
/// <param name="header">Its header.</param>
/// <param name="numbers">Reads its numbers.</param>
/// <param name="days">The day that each cell of its columns of dates stands for.</param>
internal sealed class SideRow(RowReader rows, HeaderRow header, NumberReader numbers, Dictionary<string, int> days)
{
    public RowReader Cells => rows;

    /// <summary>Our own files put an apostrophe before a name that a spreadsheet would take for a formula.</summary>
    public string Name(int column) => CellText.Name(
        (rows[column] is ['\'', .. var rest] && rest.TrimStart('\'') is ['=' or '@', ..] ? rest : rows[column]).ToString());

    public string? Text(int column) => CellText.IsBlank(rows[column]) ? null : Name(column);

    public double? Number(int column, TermRange? range = null) =>
        column < 0 ? null : (range ?? TermRange.Any).Read(rows, header, numbers, column);

    /// <summary>A day number, or in a file without dates the number of a step. Some systems write zeros for no date.</summary>
    public int? Day(int column) => days.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(rows[column], out int day) ? day
        : CellText.IsBlank(rows[column]) || rows[column].Trim("0-./: ").IsEmpty ? null
        : throw Wrong(column, "a date such as 2024-03-31");

    public BadInputException Wrong(int column, string wanted) =>
        rows.Mistake($"{CellText.Quote(rows[column])} under {header.Quote([column])} will not do. Give {wanted}.");
}
