namespace SimCluster.Core.Supply;

/// <summary>The shelf and the open orders as the last period left them, in whole steps of the stock grid.</summary>
/// <param name="byAge">The stock by the periods that it has spent on the shelf, with <see cref="SupplyTerms.Ages"/> entries.</param>
/// <param name="open">The orders that are <see cref="Due"/>, followed by those that are <see cref="Overdue"/>.</param>
/// <param name="overdue">How many entries are of the second kind.</param>
internal readonly ref struct ShelfView(ReadOnlySpan<int> byAge, ReadOnlySpan<int> open, int overdue = 0)
{
    public ReadOnlySpan<int> ByAge { get; } = byAge;

    public ReadOnlySpan<int> Open { get; } = open;

    /// <summary>An entry for each period of the lead time. The first arrives now, before this period's demand.</summary>
    public ReadOnlySpan<int> Due => Open[..^overdue];

    /// <summary>What has not come although it was due in this period, in the one before, and so on.</summary>
    public ReadOnlySpan<int> Overdue => Open[^overdue..];

    public int OnHand => Sum(ByAge);

    /// <summary>The inventory position: the shelf, and all that is on order.</summary>
    public int Position => OnHand + Sum(Open);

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
