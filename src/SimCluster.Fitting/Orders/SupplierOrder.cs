namespace SimCluster.Fitting;

/// <summary>All that one location orders from one supplier tonight.</summary>
internal sealed record SupplierOrder(string Supplier, string Location, SeriesOrder[] Lines)
{
    /// <summary>Money is exact only to a small part of a cent.</summary>
    private const double Rounding = 1e-6;

    public int LinesOrdered => Lines.Count(line => line.Order > 0);

    public double Units => Lines.Where(line => line.Order > 0).Sum(line => line.Order);

    /// <summary>NaN if something that is ordered has no unit cost.</summary>
    public double Value => Math.Round(Lines.Where(line => line.Order > 0).Sum(line => line.Value), 6);

    public double? LeastValue => Lines.Max(line => line.Series.Listing.MinOrderValue);

    /// <summary>Null if the least order value changed nothing.</summary>
    public OrderReason? Change => Lines.FirstOrDefault(line => line.Reason is OrderReason.HeldBack or OrderReason.ToppedUp)?.Reason;

    public static SupplierOrder[] Of(IEnumerable<SeriesOrder> orders) =>
    [
        .. orders.GroupBy(order => (Supplier: order.Series.Listing.Supplier ?? "", order.Series.Location))
            .Select(lines => new SupplierOrder(lines.Key.Supplier, lines.Key.Location, [.. lines]))
            .OrderBy(order => order.Supplier, StringComparer.Ordinal),
    ];

    /// <summary>The same orders in the same order, once each supplier's least order value is met, or nothing is ordered from it.</summary>
    public static SeriesOrder[] MeetLeastValues(SeriesOrder[] orders)
    {
        var settled = Of(orders).Where(order => order.Value > 0 && order.Value < order.LeastValue - Rounding)
            .SelectMany(order => order.Settled()).ToDictionary(line => line.Series.Key);
        return [.. orders.Select(order => settled.GetValueOrDefault(order.Series.Key, order) with { Options = [] })];
    }

    /// <summary>
    /// Adds whatever costs least for the value that it brings, and then sees whether that is better than no order at all.
    /// </summary>
    private IEnumerable<SeriesOrder> Settled()
    {
        int[] chosen = new int[Lines.Length];
        double lacking = LeastValue!.Value - Value;
        IEnumerable<int> able = Enumerable.Range(0, Lines.Length).Where(CanRise);
        while (lacking > Rounding && able.Any())
        {
            int line = able.MinBy(PriceOfRise);
            lacking -= ValueOfRise(line);
            chosen[line]++;
        }

        bool isWorthIt =
            lacking <= Rounding && Lines.Select((line, place) => line.Options.ElementAtOrDefault(chosen[place]).Cost).Sum() < 0;
        return Lines.Select((line, place) => isWorthIt switch
        {
            true when chosen[place] > 0 =>
                line with { Reason = OrderReason.ToppedUp, Order = At(place, 0).Order, StockOutChance = At(place, 0).StockOutChance },
            false when line.Order > 0 =>
                line with { Reason = OrderReason.HeldBack, Order = 0, StockOutChance = line.StockOutChanceWithout },
            _ => line,
        });

        bool CanRise(int line) => chosen[line] + 1 < Lines[line].Options.Length;

        OrderOption At(int line, int further) => Lines[line].Options[chosen[line] + further];

        double ValueOfRise(int line) => (At(line, 1).Order - At(line, 0).Order) * Lines[line].Series.Listing.UnitCost!.Value;

        double PriceOfRise(int line) => (At(line, 1).Cost - At(line, 0).Cost) / Math.Min(ValueOfRise(line), lacking);
    }
}
