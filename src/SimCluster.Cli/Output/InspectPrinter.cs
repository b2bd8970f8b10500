using System.Runtime.InteropServices;

namespace SimCluster.Cli;

/// <summary>Shows how a sales file was read, on about one screen, so that a user can check it against what they know.</summary>
internal static class InspectPrinter
{
    private const int MostRows = 7;

    public static void Print(SalesTable table)
    {
        FitPrinter.PrintNotes(table.Notes);
        TextTable.Print(["Column", "Used as", "First value"], ColumnRows(table.Columns), textColumns: 3);
        Terminal.Result();
        Terminal.Result($"Time: {table.StepUnit} from {table.StepLabel(0)} to {table.StepLabel(table.StepCount - 1)}, "
            + $"{table.StepCount:N0} in all.");
        int products = table.Series.DistinctBy(one => one.Product).Count();
        int locations = table.Series.DistinctBy(one => one.Location).Count();
        Terminal.Result($"Series: {table.Series.Count:N0}, from {Figures.Count(products, "product")} "
            + $"and {Figures.Count(locations, "location")}.");
        Terminal.Result();
        List<string[]> totals = [.. table.Series.Take(MostRows).Select(one => Totals(FitText.Name(one), [one]))];
        if (table.Series.Count > 1)
        {
            totals.Add(Totals($"All {table.Series.Count:N0} series", table.Series));
        }

        TextTable.Print(["Series", "Records", "Units sold", "Stock-outs"], totals);
        Terminal.Result();
        Terminal.Result($"The first records of {FitText.Name(table.Series[0])}:");
        TextTable.Print(["Time", "Sales", "Stock"], RecordsOf(table.Series[0]).Take(MostRows).Select(record => new[]
        {
            table.StepLabel(record.Step),
            FitText.Quantity(record.Sales),
            double.IsFinite(record.Stock) ? FitText.Quantity(record.Stock) : Figures.Missing,
        }));
    }

    /// <summary>The columns of sales in a wide file share one line.</summary>
    private static IEnumerable<string[]> ColumnRows(IReadOnlyList<SalesColumn> columns) => columns.Index()
        .GroupBy(column => column.Item.Use == SalesColumn.Sales ? -1 : column.Index, column => column.Item)
        .Select(alike => new[]
        {
            Short(alike.First().Header) + (alike.Count() > 1 ? $" to {Short(alike.Last().Header)} ({alike.Count():N0} columns)" : ""),
            alike.First().Use,
            Short(alike.First().Example),
        });

    private static string Short(string text) => Wording.Shorten(text, 40);

    private static IEnumerable<SalesRecord> RecordsOf(SalesSeries series) => MemoryMarshal.ToEnumerable(series.Records.Load());

    private static string[] Totals(string name, IReadOnlyList<SalesSeries> series)
    {
        (long records, double sales, long soldOut) = (0, 0, 0);
        foreach (SalesSeries one in series)
        {
            foreach (SalesRecord record in one.Records.Load().Span)
            {
                (records, sales, soldOut) = (records + 1, sales + record.Sales, soldOut + (record.SoldOut ? 1 : 0));
            }
        }

        return [name, Figures.Count(records), sales.ToString("#,0.###"), Figures.Count(soldOut)];
    }
}
