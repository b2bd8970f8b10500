namespace SimCluster.Plugins;

/// <summary>The shelves that an agent orders for, from the opening of one run. Quantities are in steps of each shelf's grid.</summary>
internal interface IShelves
{
    Shelf this[int seat] { get; }

    /// <summary>The first half of a period: deliveries arrive.</summary>
    void Open(int episode, int period);

    /// <summary>The second half: each orders, sells, throws away and pays.</summary>
    /// <param name="wanted">For each seat.</param>
    /// <param name="demand">For every product-location that is played, whether or not the agent orders for it.</param>
    /// <param name="rewards">Receives minus each seat's cost.</param>
    /// <param name="sales">Receives each seat's sales, or NaN if the period has no record.</param>
    void Close(ReadOnlySpan<double> wanted, ReadOnlySpan<double> demand, Span<double> rewards, Span<double> sales);
}
