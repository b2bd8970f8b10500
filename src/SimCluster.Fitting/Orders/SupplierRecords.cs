namespace SimCluster.Fitting;

/// <summary>Learns how late and how short each supplier is from the orders that have come. Terms that the user gives win.</summary>
internal static class SupplierRecords
{
    /// <summary>Fewer deliveries than this say too little.</summary>
    private const int FewestDeliveries = 5;

    /// <summary>Goods that are weighed never come to the gram.</summary>
    private const double InFull = 0.98;

    public static SalesTable AddTo(SalesTable table, OrderSettings orders, NoteBook notes)
    {
        if (orders.Position!.OpenOrders is not { } file)
        {
            return table;
        }

        Dictionary<string, SeriesSupply> learned = [];
        foreach (IGrouping<string, SalesSeries> supplier in table.Series.GroupBy(SupplierOf))
        {
            ReceivedOrder[] received = [.. supplier.SelectMany(file.ReceivedBy).Where(order => order.Quantity > 0)];
            int[] waiting = [.. supplier.SelectMany(file.For).Select(order => table.StepCount - order.DueStep)];
            if (received.Length >= FewestDeliveries && TermsOf(received, waiting) is var terms && terms != SeriesSupply.None)
            {
                learned[supplier.Key] = terms;
            }
        }

        notes.Count("suppliers_late_or_short", learned.Count, "Suppliers whose past deliveries were late or short",
            "The orders allow for that. "
            + string.Join(' ', learned.OrderBy(one => one.Key, StringComparer.Ordinal).Take(5).Select(Describe)));
        return table with
        {
            Series = [.. table.Series.Select(series => learned.GetValueOrDefault(SupplierOf(series)) is not { } terms ? series : series with
            {
                Supply = (series.Supply ?? SeriesSupply.None).Or(new() { Late = orders.Terms.Late, Short = orders.Terms.Short }).Or(terms),
            })],
        };

        string SupplierOf(SalesSeries series) =>
            orders.Warehouse is { } warehouse && series.Location != warehouse ? warehouse : series.Listing.Supplier ?? "";
    }

    /// <param name="received">The orders that have come.</param>
    /// <param name="waiting">
    /// For each open order, the least delay that it can still have. To leave those out would flatter the supplier.
    /// </param>
    private static SeriesSupply TermsOf(ReceivedOrder[] received, int[] waiting)
    {
        int[] delays = [.. received.Select(order => Math.Clamp(order.ReceivedStep - order.DueStep, 0, Delays.MostPeriods))];
        (double[] late, double notYet) = (new double[delays.Max() + 1], 1);
        for (int delay = 0; delay < late.Length; delay++)
        {
            int couldCome = delays.Count(each => each >= delay) + waiting.Count(least => least > delay && least < late.Length);
            notYet -= late[delay] = notYet * delays.Count(each => each == delay) / couldCome;
        }

        double[] shares = [.. received.Select(order => order.ReceivedQuantity / order.Quantity).Where(share => share < InFull)];
        return new SeriesSupply
        {
            Late = late.Length > 1 ? late : null,
            Short = shares.Length > 0 ? new Shortfall((double)shares.Length / received.Length, shares.Average()) : null,
        };
    }

    private static string Describe(KeyValuePair<string, SeriesSupply> supplier)
    {
        var late = Delays.Of(supplier.Value.Late);
        string?[] faults =
        [
            late.Longest == 0 ? null
                : $"late {1 - late.Chances[0]:0%} of the time, by {late.Mean / (1 - late.Chances[0]):0.#} periods on average",
            supplier.Value.Short is var (chance, share) ? $"short {chance:0%} of the time, with {share:0%} of the order" : null,
        ];
        string name = supplier.Key == "" ? "The supplier" : Wording.Quote(supplier.Key);
        return $"{name} is {string.Join(", and ", faults.OfType<string>())}.";
    }
}
