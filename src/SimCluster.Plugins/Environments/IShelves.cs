namespace SimCluster.Plugins;

/// <summary>Some of the shelves that an agent orders for. Each takes its own places in the spans, which are in steps of its grid.</summary>
internal interface IShelves
{
    /// <summary>Goes back to the opening of a run, with the members' luck.</summary>
    void Reset(IReadOnlyList<PlannedProductLocation> members);

    /// <summary>The first half of a period: deliveries arrive, and the observer is shown each shelf, with its last sales.</summary>
    void Open(int episode, int period, Observer observer, ReadOnlySpan<double> sales, Span<float> columns);

    /// <summary>The second half: each orders, sells, throws away and pays.</summary>
    /// <param name="wanted">For each seat.</param>
    /// <param name="demand">For every product-location that is played, whether or not the agent orders for it.</param>
    /// <param name="rewards">Receives minus each seat's cost.</param>
    /// <param name="sales">Receives each seat's sales, or NaN if the period has no record.</param>
    void Close(ReadOnlySpan<double> wanted, ReadOnlySpan<double> demand, Span<double> rewards, Span<double> sales);
}
