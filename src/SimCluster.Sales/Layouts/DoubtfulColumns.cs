namespace SimCluster.Sales;

/// <summary>Warns of a column that was chosen by its header, or its place, but may hold something else.</summary>
internal static class DoubtfulColumns
{
    public static void Warn(TableLayout layout, SalesReadOptions options, NoteBook notes)
    {
        HeaderRow header = layout.Header;
        string sales = header.Names[layout.Values[0]];
        int[] counts = [.. layout.Unused.Where(column => ColumnNames.CountsUnits(header.Names[column]))];
        if (layout.Kind == SalesLayout.Long && !options.Columns.ContainsKey(ColumnRole.Sales)
            && (ColumnNames.NamesCurrency(sales) || (ColumnNames.MayBeMoney(sales) && counts.Length > 0)))
        {
            notes.Add("warning_revenue", 1, $"{CellText.Quote(sales)} was read as units sold, but it may be revenue. Name the column of "
                + $"units with {options.Spell("sales_column")}{(counts.Length > 0 ? $", such as {header.Quote(counts)}" : "")}.");
        }

        if (layout[ColumnRole.Product] is >= 0 and int product && TimeColumns.NamesYear(header.Names[product]))
        {
            notes.Add("warning_years_as_products", 1, $"Each value of {header.Quote([product])} was read as a product. "
                + "To join the years into one series, export a row for each year and week or period.");
        }

        if (layout[ColumnRole.Stock] is >= 0 and int stock && !options.Columns.ContainsKey(ColumnRole.Stock)
            && ColumnNames.RoleOf(header.Names[stock])?.Role == ColumnRole.InStock
            && header.Sample(stock).Max(cell => NumberSpelling.ParseEitherWay(cell)) == 100)
        {
            notes.Add("warning_percent_stock", 1, $"{header.Quote([stock])} was read as units of stock, but it may be a percentage. "
                + "If it is the share of the day with stock, write it from 0 to 1, or with a % sign.");
        }
    }
}
