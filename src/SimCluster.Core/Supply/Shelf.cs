using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// Stock by age and the book of open orders, in steps of the grid. It knows no true demand and no score. Its owner keeps the quantities,
/// so a shelf costs no object of its own. They are whole unless demand comes in fractions of a step.
/// </summary>
/// <param name="rules">Its terms.</param>
/// <param name="quantities">The stock by age with the newest first, then this period's delivery, and then the book.</param>
internal readonly ref struct Shelf(ShelfRules rules, Span<double> quantities)
{
    /// <summary>A sum of fractions that is this close to a whole number is that number.</summary>
    public const double Rounding = 1e-9;

    private readonly Span<double> _quantities = quantities;
    private readonly int _ages = rules.Terms.Ages;

    public ShelfRules Rules { get; } = rules;

    public Span<double> ByAge => _quantities[.._ages];

    /// <summary>What has come in this period, and is not on the shelf yet.</summary>
    public ref double Delivery => ref _quantities[_ages];

    public OrderBook Book => new(_quantities[(_ages + 1)..]);

    public double OnHand => Sum(ByAge);

    /// <summary>The inventory position: the shelf, and all that is on order.</summary>
    public double Position => Sum(_quantities);

    /// <summary>The length of the room that <see cref="View"/> needs.</summary>
    public int ViewLength => _quantities.Length;

    public static int LengthFor(SupplyTerms terms) => terms.Ages + 1 + terms.LeadTime + terms.Late.Longest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<double> quantities) => Moves<double>.Sum(quantities);

    /// <summary>In a period that is open, what has not come and is due so far ahead. At 0 and below it is overdue.</summary>
    public double OnOrder(int ahead) => Rules.Terms.Late.Longest + ahead is >= 0 and int entry && entry < Book.Entries.Length
        ? Book.Entries[entry]
        : 0;

    /// <summary>The shelf to the nearest whole steps. This period's delivery is the first that is due.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShelfView View(Span<int> room)
    {
        for (int index = 0; index < _quantities.Length; index++)
        {
            room[index] = double.ConvertToIntegerNative<int>(_quantities[index] + 0.5);
        }

        if (!Rules.IsReliable && Rules.Terms.Late.Longest > 0)
        {
            return WithOverdue(room);
        }

        // With no lead time there is no book, but a delivery of an earlier order may still be at the door.
        int first = Math.Min(_ages + 1, _quantities.Length - 1);
        room[first] += first > _ages ? room[_ages] : 0;
        return new ShelfView(room[.._ages], first > _ages || room[first] > 0 ? room[first.._quantities.Length] : []);
    }

    /// <inheritdoc cref="SupplyTerms.Allowed"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Allowed(double wanted)
    {
        if (Rules.IsDivisible)
        {
            return double.MaxNative(wanted, 0);
        }

        double packs = Moves<double>.Packs(wanted, Rules.Pack, Rules.LeastOrder);
        return Rules.Pack * (Rules.Capacity < double.PositiveInfinity
            ? Moves<double>.Fitting(packs, Rules.Capacity - Position, Rules.Pack, Rules.LeastOrder)
            : packs);
    }

    /// <summary>
    /// Adds stock that has spent so many periods on the shelf. Says whether it can still be sold, and leaves it out if not.
    /// </summary>
    public bool Put(double quantity, int age)
    {
        bool isGood = !(age >= Rules.Terms.ShelfLife);
        ByAge[Math.Min(age, _ages - 1)] += isGood ? quantity : 0;
        return isGood;
    }

    public void Clear() => _quantities.Clear();

    /// <summary>Adds an open order to a period that is open. It arrives now, or is due so far ahead, within the lead time.</summary>
    public void Expect(double quantity, int ahead) =>
        _quantities[ahead == 0 ? _ages : _ages + 1 + Rules.Terms.Late.Longest + ahead] += quantity;

    /// <summary>
    /// Adds an order that has not come although it was due so many periods ago. One that is later than any should be is taken to come in
    /// the next period, or at once if the supplier is never late.
    /// </summary>
    public void Await(double quantity, int delay)
    {
        int longest = Rules.Terms.Late.Longest, entry = Math.Min(Math.Max(longest - delay, 1), Book.Entries.Length - 1);
        _quantities[longest == 0 || entry == 0 ? _ages : _ages + 1 + entry] += quantity;
    }

    /// <summary>Puts the delivery on the shelf, and returns all that is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Unload()
    {
        (_quantities[0], Delivery) = (_quantities[0] + Delivery, 0);
        return OnHand;
    }

    /// <summary>Takes no more than there is, and no less than nothing, from the oldest stock or from the newest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sell(double sales) => Moves<double>.Sell(ByAge, sales > 0 ? sales : 0, Rules.Terms.SellsNewestFirst);

    /// <summary>Makes the stock a period older, and returns what has reached the end of its life.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Expire() => Rules.Terms.ShelfLife is null ? 0 : Moves<double>.Expire(ByAge);

    /// <summary>No delivery is at the door between periods.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.WriteValues<double>(ByAge);
        writer.WriteValues<double>(Book.Entries);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadValues(ByAge);
        reader.ReadValues(Book.Entries);
    }

    /// <summary>The book has the overdue orders first, and a view has them last.</summary>
    private ShelfView WithOverdue(Span<int> room)
    {
        (int leadTime, int longest) = (Rules.Terms.LeadTime, Rules.Terms.Late.Longest);
        Span<int> book = stackalloc int[leadTime + longest + 1], open = room.Slice(_ages, Rules.Terms.OpenOrders);
        room[(_ages + 1).._quantities.Length].CopyTo(book);
        book[(longest + 1)..^Math.Min(leadTime, 1)].CopyTo(open[1..]);
        for (int delay = 0; delay < longest; delay++)
        {
            open[^(longest - delay)] = book[longest - delay];
        }

        return new ShelfView(room[.._ages], open, longest);
    }
}
