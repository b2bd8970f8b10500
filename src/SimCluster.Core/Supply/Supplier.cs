using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// Turns one period's orders into deliveries. Its luck is drawn for the product-location and the period, and not for an order, so every
/// learner meets the same. The default suits a supplier who is always on time and in full.
/// </summary>
internal readonly struct Supplier(double lateness, bool isShort)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Supplier In(ShelfRules rules, RandomSource luck, int episode, int period)
    {
        if (rules.IsReliable)
        {
            return default;
        }

        ulong bits = luck.Bits(episode, period);
        return new Supplier(RandomSource.ToUniform(bits), RandomSource.ToUniform(RandomSource.Next(ref bits)) < rules.Terms.Short.Chance);
    }

    /// <summary>Takes what arrives in this period out of the book, and returns its quantity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Deliver(Shelf shelf) =>
        shelf.Book.Entries.IsEmpty ? 0 : shelf.Rules.IsReliable ? shelf.Book.Take(0) : DeliverByLuck(shelf);

    /// <summary>Enters this period's order in the book, and returns what arrives of it at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Accept(Shelf shelf, double ordered) =>
        shelf.Rules.IsReliable || shelf.Rules.Terms.LeadTime > 0 || !Arrives(shelf, delay: 0)
            ? shelf.Book.Enter(ordered)
            : shelf.Book.Enter(0) + Brought(shelf, ordered);

    private double DeliverByLuck(Shelf shelf)
    {
        double delivered = 0;
        for (int entry = 0, delay = shelf.Rules.Terms.Late.Longest; delay >= 0 && entry < shelf.Book.Entries.Length; entry++, delay--)
        {
            delivered += Arrives(shelf, delay) ? Brought(shelf, shelf.Book.Take(entry)) : 0;
        }

        return delivered;
    }

    private bool Arrives(Shelf shelf, int delay) => lateness < shelf.Rules.Terms.Late.NowIfNotYet(delay);

    private double Brought(Shelf shelf, double ordered) => isShort ? shelf.Rules.Terms.Short.Brought(ordered, shelf.Rules.Pack) : ordered;
}
