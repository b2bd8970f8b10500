using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>The arithmetic of a shelf's rules, written once for a double of one shelf and for the <see cref="Lanes"/> of several.</summary>
internal static class Moves<T>
    where T : struct, IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sum(ReadOnlySpan<T> quantities)
    {
        T total = default;
        foreach (T quantity in quantities)
        {
            total += quantity;
        }

        return total;
    }

    /// <summary>The whole packs that hold what is wanted, and the least order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Packs(T wanted, T pack, T least)
    {
        T rounding = Lane.Of<T>(Shelf.Rounding);
        return Lane.IfAtLeast(rounding, wanted, default, Lane.Ceiling((Lane.IfAtLeast(wanted, least, wanted, least) / pack) - rounding));
    }

    /// <summary>As many of the packs as there is room for, or none if that is under the least order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Fitting(T packs, T room, T pack, T least)
    {
        T rounding = Lane.Of<T>(Shelf.Rounding), most = Lane.Floor((room / pack) + rounding);
        return Lane.Min(packs, Lane.IfAtLeast(pack * most, least - rounding, most, default));
    }

    /// <summary>Makes every order a period older, and enters a new one. Returns what falls off the front of the book.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Enter(Span<T> book, T ordered)
    {
        for (int entry = book.Length - 1; entry >= 0; entry--)
        {
            (book[entry], ordered) = (ordered, book[entry]);
        }

        return ordered;
    }

    /// <summary>Takes no more than there is, from the oldest stock or from the newest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sell(Span<T> byAge, T sales, bool newestFirst)
    {
        for (int turn = 0; turn < byAge.Length; turn++)
        {
            ref T batch = ref byAge[newestFirst ? turn : byAge.Length - 1 - turn];
            T taken = Lane.Min(batch, sales);
            (batch, sales) = (batch - taken, sales - taken);
        }
    }

    /// <summary>Makes the stock a period older, and returns what has reached the end of its life.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Expire(Span<T> byAge)
    {
        T expired = default;
        foreach (ref T batch in byAge)
        {
            (batch, expired) = (expired, batch);
        }

        return expired;
    }
}
