namespace SimCluster.Fitting;

/// <summary>Reasons to check an order by hand, with the most serious first. Their names appear in the outputs.</summary>
[Flags]
internal enum OrderWarning
{
    None = 0,
    BadRow = 1,
    NoPosition = 2,
    NoRecords = 4,
    OldSales = 8,
    NegativeStock = 16,
    ExpiredStock = 32,
    Overdue = 64,
    OneOffSale = 128,
    NewProduct = 256,
    Delisted = 512,
    FewRecords = 1024,
    OldRecords = 2048,
    OftenSoldOut = 4096,
}

internal static class OrderWarnings
{
    private const int Latest = 20;

    public static IReadOnlyList<OrderWarning> All { get; } = Enum.GetValues<OrderWarning>()[1..];

    public static string Name(this OrderWarning warnings) =>
        string.Join(' ', All.Where(one => warnings.HasFlag(one)).Select(SalesOptions.NameOf));

    public static string Meaning(this OrderWarning warning) => warning switch
    {
        OrderWarning.BadRow => "A row for it cannot be used, so the order is blank. Its reason names the row.",
        OrderWarning.NoPosition => "The position file does not give the stock, so the order is blank.",
        OrderWarning.NoRecords => "There is no record with stock on the shelf, so nothing is ordered. Decide these by hand.",
        OrderWarning.OldSales => "The sales stop well before the day of the order, so it rests on old news.",
        OrderWarning.NegativeStock => "The count of stock is below zero, so the shelf was taken to be empty. Count it again.",
        OrderWarning.ExpiredStock => "Stock that is past its shelf life does not count as cover. Take it off the shelf.",
        OrderWarning.Overdue => "An open order is overdue. It counts as still coming, unless it is over four weeks late.",
        OrderWarning.NewProduct => "It is new, so its forecast leans on the sales of another product or shop.",
        OrderWarning.OneOffSale =>
            $"A sale in the last {Latest} periods was far above the forecast, and was set aside. If such sales go on, orders will follow.",
        OrderWarning.Delisted => "Its sales stopped long ago, so nothing is ordered. If it is still sold, decide this one by hand.",
        OrderWarning.FewRecords => $"An estimate rests on fewer than {FitWarnings.FewRecords} records with stock on the shelf.",
        OrderWarning.OldRecords => $"There is no record with stock in the last {Latest} periods. Check that the product is still sold.",
        _ => $"More than half of the last {Latest} records with stock sold out, so demand may be well above the estimate.",
    };

    /// <summary>
    /// How far a series' records support an order at step <paramref name="now"/>, if they are spread over so many estimates.
    /// </summary>
    public static OrderWarning On(SalesSeries series, int now, int estimates, long? lastOneOff)
    {
        ReadOnlySpan<SalesRecord> records = series.Records.Load().Span;
        (int stocked, int soldOut, int last) = (0, 0, -1);
        for (int index = records.Length - 1; index >= 0; index--)
        {
            if (records[index].Stock > 0)
            {
                soldOut += stocked++ < Latest && records[index].SoldOut ? 1 : 0;
                last = Math.Max(last, records[index].Step);
            }
        }

        return stocked == 0 ? OrderWarning.NoRecords
            : series.Listing.LastStep < now ? OrderWarning.None
            : series.IsDelisted ? OrderWarning.Delisted
            : (lastOneOff >= now - Latest ? OrderWarning.OneOffSale : 0)
            | (stocked < FitWarnings.FewRecords * estimates ? OrderWarning.FewRecords : 0)
            | (last < now - Latest ? OrderWarning.OldRecords : 0)
            | (2 * soldOut > Math.Min(stocked, Latest) ? OrderWarning.OftenSoldOut : 0);
    }
}
