namespace SimCluster.Core.Learning;

/// <summary>
/// A plug-in's learner implements this too if it runs its product's warehouse. Only the learner of the product's first shop is asked.
/// Quantities are in the scenario's own units, and each span of shops has them in the order of units.csv.
/// </summary>
public interface IRunsWarehouse
{
    /// <summary>
    /// May change what each shop is sent. It is then rounded down to whole packs, and cut in proportion if it is more than the stock.
    /// </summary>
    /// <param name="period">From 0.</param>
    /// <param name="stock">The warehouse's, with this period's delivery.</param>
    /// <param name="shipments">It starts as what each shop has asked for.</param>
    void Ship(int period, double stock, Span<double> shipments)
    {
    }

    /// <summary>The quantity that the warehouse orders. It is then rounded up to whole packs, and cut to the capacity.</summary>
    /// <param name="period">From 0. Only periods in which the warehouse may order are asked about.</param>
    /// <param name="stock">What this period's shipments have left.</param>
    /// <param name="due">Its open orders, laid out as for <see cref="IPlacesOrders"/>. The first is 0, since that has come.</param>
    /// <param name="asked">What each shop asked for in this period.</param>
    /// <param name="positions">Each shop's stock and open orders, with what it has just been sent.</param>
    double Restock(int period, double stock, ReadOnlySpan<double> due, ReadOnlySpan<double> asked, ReadOnlySpan<double> positions);
}
