using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// A shelf's open orders, with an entry for each period of the lead time. The oldest comes first, and is the one that is due.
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
    public double Enter(double ordered)
    {
        for (int entry = Entries.Length - 1; entry >= 0; entry--)
        {
            (Entries[entry], ordered) = (ordered, Entries[entry]);
        }

        return ordered;
    }
}

/// <summary>Turns orders into deliveries. It keeps no state of its own, so that any period can be played again.</summary>
internal interface ISupplier
{
    /// <summary>Takes what arrives in this period out of the book, and returns its quantity.</summary>
    double Deliver(OrderBook book, int episode, int period);
}

/// <summary>Delivers each order in full, as soon as it is due.</summary>
internal sealed class OnTimeSupplier : ISupplier
{
    public static OnTimeSupplier Instance { get; } = new();

    public double Deliver(OrderBook book, int episode, int period) => book.Entries.IsEmpty ? 0 : book.Take(0);
}
