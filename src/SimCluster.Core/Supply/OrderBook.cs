using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// A shelf's open orders, with an entry for each period of the lead time and of the longest delay. The oldest comes first.
/// </summary>
internal readonly ref struct OrderBook(Span<double> entries)
{
    public Span<double> Entries { get; } = entries;

    /// <summary>Strikes an order off, and returns its quantity.</summary>
    public double Take(int entry)
    {
        (double quantity, Entries[entry]) = (Entries[entry], 0);
        return quantity;
    }

    /// <summary>Makes every order a period older, and enters this period's. Returns it at once if there is no lead time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Enter(double ordered) => Moves<double>.Enter(Entries, ordered);
}
