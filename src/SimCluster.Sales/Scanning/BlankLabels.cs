namespace SimCluster.Sales;

/// <summary>A pivot table writes a name or date only on the first row of its group. This repeats it on the rows below.</summary>
internal sealed class BlankLabels
{
    private readonly RowReader _rows;
    private readonly TableLayout _layout;
    private readonly int[] _columns;
    private readonly string?[] _above;
    private readonly bool _wasAskedFor;
    private long _filled;

    public BlankLabels(RowReader rows, TableLayout layout, SalesReadOptions options)
    {
        int[] labels = [.. layout.Keys.Concat(layout.Time.Columns).Order()];
        (_rows, _layout, _wasAskedFor) = (rows, layout, options.BlankNames == BlankNameRule.FillDown);
        _columns = _wasAskedFor || (options.BlankNames is null && LooksLikePivot(layout.Header, labels)) ? labels : [];
        _above = new string?[_columns.Length];
    }

    public void Fill()
    {
        if (_columns.Length > 0 && Array.FindIndex(_columns, column => !_rows[column].IsEmpty) is >= 0 and int first)
        {
            bool fillsLaterNames = _wasAskedFor && !CellText.MayBeTotal(_rows[_columns[first]]);
            foreach ((int index, int column) in _columns.Index())
            {
                string cell = _rows[column].ToString();
                _above[index] = cell == "" || cell == _layout.Header.Names[column] ? _above[index] : cell;
                bool mayFill = index < first || (fillsLaterNames && !_layout.Time.Columns.Contains(column));
                if (cell == "" && mayFill && _above[index] is { } label)
                {
                    _rows.StandIns[column] = label;
                    _filled++;
                }
            }
        }
    }

    public void AddNotes(NoteBook notes, SalesReadOptions options) => notes.Count(
        "filled_names", _filled, "Blank names or dates",
        $"Each was read as the one above it, as in a pivot table. If that is wrong, give {options.Spell("blank_names", "keep")}.");

    /// <summary>In a pivot table, the first label is often blank and never written twice, and a group's rows all differ.</summary>
    private static bool LooksLikePivot(HeaderRow header, int[] labels)
    {
        string[][] rows = [.. header.Below.Select(row => labels.Select(column => row.ElementAtOrDefault(column) ?? "").ToArray())
            .Where(row => row.Any(cell => cell != "") && !row.Any(cell => CellText.MayBeTotal(cell)))];
        string[] written = [.. rows.Select(row => row[0]).Where(cell => cell != "")];
        if (rows is not [[not "", ..], ..] || 4 * written.Length > 3 * rows.Length || written.Distinct().Count() < written.Length)
        {
            return false;
        }

        foreach ((string[] above, string[] row) in rows.Zip(rows.Skip(1)))
        {
            Array.Copy(above, row, Array.FindIndex(row, cell => cell != ""));
        }

        return rows.DistinctBy(row => string.Join('\n', row)).Count() == rows.Length;
    }
}
