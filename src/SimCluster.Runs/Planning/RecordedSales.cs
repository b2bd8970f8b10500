namespace SimCluster.Runs;

/// <summary>A sales file that has been read, and what is learned from the whole of it. The cells of a sweep share one.</summary>
internal sealed class RecordedSales(SalesTable table, SoldOutRule soldOut, CancellationToken cancellation)
{
    private readonly Dictionary<int, FleetCalendar> _calendars = [];

    public SalesTable Table => table;

    public bool EstimatesSoldOut => soldOut == SoldOutRule.Estimate;

    private SoldOutDemand Estimates => field ??= new SoldOutDemand(table, cancellation);

    /// <summary>A series' demand at every step of the file, and NaN where there is no usable record.</summary>
    public double[] DemandOf(int index, long seed)
    {
        if (EstimatesSoldOut)
        {
            return Estimates.Of(index, seed);
        }

        double[] demand = table.Series[index].SalesByStep();
        foreach (SalesRecord record in table.Series[index].Records.Load().Span)
        {
            bool isKnown = !record.SoldOut || (soldOut == SoldOutRule.Keep && record.Sales > 0);
            demand[record.Step] = isKnown ? record.Sales : double.NaN;
        }

        return demand;
    }

    /// <inheritdoc cref="FleetCalendar(SalesTable, int?, CancellationToken, int)"/>
    public FleetCalendar CalendarKnowing(int? known) => _calendars.TryGetValue(known ?? -1, out FleetCalendar? calendar)
        ? calendar
        : _calendars[known ?? -1] = new FleetCalendar(known is null ? table : new OneOffSales(table).Rest, known, cancellation);
}
