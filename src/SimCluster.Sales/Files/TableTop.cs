namespace SimCluster.Sales;

/// <summary>A row that may be the header, with the rows under it as a sample of each column.</summary>
internal sealed record HeaderRow(string Path, long Line, string[] Names, IReadOnlyList<string[]> Below)
{
    public int RowsAbove { get; init; }

    public string[] RowAbove { get; init; } = [];

    /// <summary>Whether it is the first row as wide as the table. Only that row can be a header with no familiar name in it.</summary>
    public bool IsFirstWideRow { get; init; }

    public bool IsWide { get; init; }

    /// <summary>Whether an empty name was put first, because each row starts with a label that has no header, as R writes them.</summary>
    public bool WasShort { get; init; }

    public IEnumerable<string> Sample(int column) =>
        Below.Where(row => column < row.Length && !CellText.IsBlank(row[column])).Select(row => row[column]);

    public BadInputException Mistake(string message) => new(Path, Line, message);

    public string Quote(IEnumerable<int> columns) => CellText.QuoteSome([.. columns.Select(column => Names[column])], most: 100);
}

/// <summary>Finds the table in a file: the sheet or delimiter, and the header under any title rows.</summary>
internal static class TableTop
{
    public const int Rows = 100;

    /// <summary>
    /// The first row that <paramref name="understand"/> takes for a header. If none, <paramref name="explain"/> gets the likeliest.
    /// </summary>
    public static (TableSource Source, T Table) Find<T>(
        TableFile file, string? sheet, string sheetCure, Func<HeaderRow, T?> understand, Func<HeaderRow, BadInputException> explain)
        where T : class
    {
        List<(TableSource Source, T Table)> found = [];
        HeaderRow? likeliest = null;
        foreach (TableSource source in Chosen(file, sheet))
        {
            HeaderRow[] rows = RowsOf(source);
            likeliest ??= rows.FirstOrDefault(row => row.IsFirstWideRow);
            if (rows.Select(understand).FirstOrDefault(table => table is not null) is { } table)
            {
                found.Add((source, table));
                if (source.Sheet is null)
                {
                    break;
                }
            }
        }

        return found.Count switch
        {
            1 => found[0],
            0 => throw (likeliest is null ? new BadInputException(file.Path, "The file is empty. Export it again.") : explain(likeliest)),
            _ => throw new BadInputException(
                file.Path,
                $"Several sheets could be meant: {CellText.QuoteSome([.. found.Select(each => each.Source.Sheet!)])}. {sheetCure}"),
        };
    }

    /// <summary>Opens the source and moves to its header, so that the next row is the first of the data.</summary>
    public static RowReader OpenAt(TableSource source, HeaderRow header)
    {
        RowReader rows = source.Open();
        while (rows.Line < header.Line && rows.Next())
        {
        }

        return rows;
    }

    private static IReadOnlyList<TableSource> Chosen(TableFile file, string? sheet)
    {
        IReadOnlyList<TableSource> all = file.Sources();
        if (sheet is null || all[0].Sheet is null)
        {
            return all;
        }

        return all.FirstOrDefault(source => sheet.Equals(source.Sheet, StringComparison.OrdinalIgnoreCase)) is { } named
            ? [named]
            : throw new BadInputException(
                file.Path,
                $"There is no sheet {CellText.Quote(sheet)}. Choose from {CellText.QuoteSome([.. all.Select(each => each.Sheet!)])}.");
    }

    private static HeaderRow[] RowsOf(TableSource source)
    {
        using RowReader reader = source.Open();
        List<(long Line, string[] Cells, int Filled)> rows = [];
        for (int cellsKept = 0; rows.Count < Rows && (cellsKept < 500_000 || rows.Count < 4) && reader.Line < 10_000 && reader.Next();)
        {
            string[] cells = reader.Cells();
            if (cells.Count(cell => cell != "") is > 0 and int filled)
            {
                // A table's corner is often left empty.
                rows.Add((reader.Line, cells, filled + (cells is ["", not "", ..] ? 1 : 0)));
                cellsKept += cells.Length;
            }
        }

        int width = rows.Select(row => row.Filled).DefaultIfEmpty().Max(), firstWide = rows.FindIndex(row => 2 * row.Filled > width);
        return
        [
            .. rows.Select(
                (row, index) => new HeaderRow(reader.Path, row.Line, row.Cells, [.. rows.Skip(index + 1).Select(below => below.Cells)])
            {
                RowsAbove = index,
                RowAbove = index > 0 ? rows[index - 1].Cells : [],
                IsWide = 2 * row.Filled >= width,
                IsFirstWideRow = index == firstWide,
            }).Select(row => LacksFirstName(row) ? row with { Names = ["", .. row.Names], WasShort = true } : row),
        ];
    }

    /// <summary>Unquoted decimal commas also add a cell to each row, so under a familiar first header only row numbers will do.</summary>
    private static bool LacksFirstName(HeaderRow row) => row.Below.Count > 1
        && row.Below.All(cells => cells.Length == row.Names.Length + 1) && row.Sample(row.Names.Length).Any()
        && row.Below.DistinctBy(cells => cells[0]).Count() == row.Below.Count
        && (ColumnNames.RoleOf(row.Names[0]) is null
            || row.Below.All(cells => cells[0].All(char.IsAsciiDigit) && !cells.All(cell => NumberSpelling.IsNumber(cell))));
}
