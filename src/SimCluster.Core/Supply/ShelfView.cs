namespace SimCluster.Core.Supply;

/// <summary>The shelf and the open orders as the last period left them, in whole steps of the stock grid.</summary>
/// <param name="byAge">The stock by the periods that it has spent on the shelf, with <see cref="SupplyTerms.Ages"/> entries.</param>
/// <param name="due">The open orders, one for each period of the lead time. The first arrives now, before this period's demand.</param>
internal readonly ref struct ShelfView(ReadOnlySpan<int> byAge, ReadOnlySpan<int> due)
{
    public ReadOnlySpan<int> ByAge { get; } = byAge;

    public ReadOnlySpan<int> Due { get; } = due;

    public int OnHand => Sum(ByAge);

    /// <summary>The inventory position: the shelf, and all that is on order.</summary>
    public int Position => OnHand + Sum(Due);

    private static int Sum(ReadOnlySpan<int> quantities)
    {
        int total = 0;
        foreach (int quantity in quantities)
        {
            total += quantity;
        }

        return total;
    }
}
