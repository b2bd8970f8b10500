using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>The ways to share stock out when the shops ask for more than there is. Each cuts the shipments down in place.</summary>
internal static class Rationing
{
    [ThreadStatic]
    private static Remainder[]? t_remainders;

    [ThreadStatic]
    private static PriorityQueue<Cut, (double, int)>? t_cheapest;

    [ThreadStatic]
    private static Stack<Cut>? t_made;

    /// <summary>In whole packs. What is left goes to the largest remainders, and in a tie to the first shop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void InProportion(ReadOnlySpan<Shop> shops, double stock, Span<double> shipments)
    {
        double asked = Shelf.Sum(shipments), left = stock * (1 + 1e-13);
        if (asked <= left)
        {
            return;
        }

        Span<Remainder> remainders = Buffers.AtLeast(ref t_remainders, shops.Length);
        int count = 0;
        for (int shop = 0; shop < shops.Length; shop++)
        {
            // Whole numbers stay whole until the last division, so that equal remainders are exactly equal.
            double share = shipments[shop] * stock, pack = asked * shops[shop].Pack, packs = Math.Floor(share / pack);
            remainders[count] = new Remainder((share - (packs * pack)) / pack, shop);
            count += remainders[count].Packs > 0 ? 1 : 0;
            left -= shipments[shop] = packs * shops[shop].Pack;
        }

        remainders[..count].Sort();
        foreach ((_, int shop) in remainders[..count])
        {
            double pack = shops[shop].Pack <= left ? shops[shop].Pack : 0;
            (shipments[shop], left) = (shipments[shop] + pack, left - pack);
        }
    }

    /// <summary>Takes off the packs that save least, until the rest fit and each saves more than it would by staying.</summary>
    /// <param name="shops">Those that ask.</param>
    /// <param name="curves">What each one expects each size of shipment to cost.</param>
    /// <param name="stock">The warehouse's.</param>
    /// <param name="worthOfKeeping">What one more unit is worth to the coming periods, if so many have been taken off.</param>
    /// <param name="shipments">What was asked for, in the user's units.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WhereItSavesMost(
        Shop[] shops, OrderCurve?[] curves, double stock, Func<double, double> worthOfKeeping, Span<double> shipments)
    {
        (double lacking, double kept) = (Shelf.Sum(shipments) - (stock * (1 + 1e-13)), 0);
        if (lacking <= 0 && worthOfKeeping(0) <= 0)
        {
            return;
        }

        (PriorityQueue<Cut, (double, int)> cheapest, Stack<Cut> made) = (t_cheapest ??= new(), t_made ??= []);
        cheapest.Clear();
        made.Clear();
        for (int shop = 0; shop < shops.Length; shop++)
        {
            Offer(shop, shipments[shop]);
        }

        while (cheapest.TryDequeue(out Cut cut, out _) && (kept < lacking || cut.Price < worthOfKeeping(kept + (cut.Units / 2))))
        {
            made.Push(cut);
            kept += cut.Units;
            Offer(cut.Shop, shipments[cut.Shop] = cut.To);
        }

        // A large pack that had to go may have made room for small ones that went before it.
        while (made.TryPop(out Cut cut))
        {
            if (shipments[cut.Shop] == cut.To && kept - cut.Units >= lacking && cut.Price >= worthOfKeeping(kept - (cut.Units / 2)))
            {
                (shipments[cut.Shop], kept) = (cut.From, kept - cut.Units);
            }
        }

        // The next cut is a pack or so, unless the least order or the cost of a delivery makes it better to send nothing.
        void Offer(int shop, double units)
        {
            if (units > 0)
            {
                (Shop own, OrderCurve curve) = (shops[shop], curves[shop]!);
                double packs = Math.Round(units / own.Pack) - Math.Max(Math.Floor(curve.Step * own.Step / own.Pack), 1);
                double less = packs * own.Pack, cost = curve.At(units / own.Step);
                Cut all = new(shop, units, 0, -cost / units);
                Cut some = new(shop, units, less, (curve.At(less / own.Step) - cost) / (units - less));
                Cut next = less / own.Step >= own.Player.Shelf.Rules.LeastOrder - Shelf.Rounding && some.Price <= all.Price ? some : all;
                cheapest.Enqueue(next, (next.Price, -shop));
            }
        }
    }

    private readonly record struct Remainder(double Packs, int Shop) : IComparable<Remainder>
    {
        public int CompareTo(Remainder other) => Packs > other.Packs ? -1 : Packs < other.Packs ? 1 : Shop - other.Shop;
    }

    /// <summary>A smaller shipment for one shop, and what that costs it for each unit.</summary>
    private readonly record struct Cut(int Shop, double From, double To, double Price)
    {
        public double Units => From - To;
    }
}
