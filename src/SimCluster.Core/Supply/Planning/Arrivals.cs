using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// What follows for the other orders if the one that is being decided has a given delay. One draw decides all of a period's arrivals, so a
/// late order means that those around it are late too. A period belongs to the newest order that has arrived, which is the last that
/// could have changed its stock. Periods are counted from now.
/// </summary>
internal sealed class Arrivals
{
    private const double Negligible = 1e-3;

    private readonly List<Risk> _losses = [], _holdups = [];
    private SupplyTerms _terms = new();
    private double[]? _newest;
    private int[]? _due;
    private int _cover;

    /// <summary>This period's draw is known to be at least this, since the overdue orders have not come.</summary>
    private double _leastDraw;

    /// <summary>The period in which the order is supposed to arrive.</summary>
    public int LeadTime { get; private set; }

    public double Chance { get; private set; }

    /// <summary>For each period from then on, the chance that no later order has arrived.</summary>
    public ReadOnlySpan<double> Newest => _newest.AsSpan(0, _cover);

    /// <summary>What the open orders bring in each period up to then.</summary>
    public ReadOnlySpan<int> Due => _due.AsSpan(0, LeadTime + 1);

    /// <summary>What may be missing from that for good.</summary>
    public ReadOnlySpan<Risk> Losses => CollectionsMarshal.AsSpan(_losses);

    /// <summary>What may not have come yet, and so cannot be sold. Each of a period's entries includes those after it.</summary>
    public ReadOnlySpan<Risk> Holdups => CollectionsMarshal.AsSpan(_holdups);

    /// <summary>Says whether that delay has any chance.</summary>
    public bool Suppose(int delay, SupplyTerms terms, ReadOnlySpan<int> overdue)
    {
        (_terms, LeadTime, _leastDraw) = (terms, terms.LeadTime + delay, 0);
        for (int late = 0; late < overdue.Length; late++)
        {
            _leastDraw = Math.Max(_leastDraw, overdue[late] > 0 ? terms.Late.NowIfNotYet(late) : 0);
        }

        Chance = Own(LeadTime);
        for (int ahead = terms.LeadTime; ahead < LeadTime; ahead++)
        {
            Chance *= 1 - Own(ahead);
        }

        return Chance > 0;
    }

    /// <summary>Works out <see cref="Newest"/>, given the periods from each period until the next chance to order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FollowLaterOrders(int[] waits, int period)
    {
        int first = _terms.LeadTime + waits[period];
        double[] newest = Buffers.AtLeast(ref _newest, waits[period] + _terms.Late.Longest);
        (double none, _cover) = (1, 0);
        for (int ahead = Math.Min(first, LeadTime); ; ahead++)
        {
            double any = 0;
            for (int due = first; due <= ahead; due += waits[(period + due - _terms.LeadTime) % waits.Length])
            {
                any = Math.Max(any, _terms.Late.NowIfNotYet(ahead - due));
            }

            if ((none *= 1 - Given(any, ahead)) < Negligible)
            {
                return;
            }

            if (ahead >= LeadTime)
            {
                newest[_cover++] = none;
            }
        }
    }

    /// <summary>Works out <see cref="Due"/>, <see cref="Losses"/> and <see cref="Holdups"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FollowOpenOrders(ShelfView shelf)
    {
        int length = LeadTime + 1, onTheWay = shelf.Due.Length;
        Span<double> expected = stackalloc double[length];
        Span<Risk> behind = stackalloc Risk[length];
        _losses.Clear();
        _holdups.Clear();
        expected[0] = onTheWay > 0 ? shelf.Due[0] : 0;

        // From the newest to the oldest, since an order is seldom still missing when a newer one has come.
        for (int due = onTheWay - 1; due > -shelf.Overdue.Length || due > 0; due--)
        {
            if ((due > 0 ? shelf.Due[due] : shelf.Overdue[-due]) is > 0 and int quantity)
            {
                Follow(quantity, due, expected, behind);
            }
        }

        _losses.Sort();
        _holdups.Sort();
        int[] whole = Buffers.AtLeast(ref _due, length);
        double owed = 0;
        for (int ahead = 0; ahead < length; ahead++)
        {
            whole[ahead] = (int)Math.Floor((owed += expected[ahead]) + 0.5);
            owed -= whole[ahead];
        }
    }

    /// <summary>
    /// Stock that expires needs a time of arrival, so it comes as it does on average. Other stock comes when due, and is held up.
    /// </summary>
    private void Follow(int quantity, int due, Span<double> expected, Span<Risk> behind)
    {
        (double notYet, int mostlyBy, bool expires) = (1, LeadTime, _terms.ShelfLife is not null);
        for (int ahead = Math.Max(due, 0); ahead <= LeadTime && notYet > 0; ahead++)
        {
            double now = ahead == 0 ? 0 : notYet * Given(_terms.Late.NowIfNotYet(ahead - due), ahead);
            expected[ahead] += expires ? quantity * now : 0;
            notYet -= now;
            mostlyBy = notYet < 0.5 ? Math.Min(mostlyBy, ahead) : mostlyBy;
            if (!expires && ahead < LeadTime)
            {
                ref Risk all = ref behind[ahead];
                Add(_holdups, all = new Risk(ahead, all.Quantity > 0 ? Math.Min(all.Chance, notYet) : notYet, all.Quantity + quantity));
            }
        }

        // An order that this one may overtake counts in full, with the risk of its not being there.
        expected[expires ? LeadTime : Math.Clamp(due, 0, LeadTime)] += expires ? quantity * notYet : quantity;
        Add(_losses, new Risk(LeadTime, notYet, quantity));
        Add(_losses, new Risk(mostlyBy, _terms.Short.Chance * (1 - notYet),
            quantity - (int)_terms.Short.Brought(quantity, _terms.PackSize)));
    }

    private static void Add(List<Risk> risks, Risk risk)
    {
        if (risk.Chance > Negligible && risk.Quantity > 0)
        {
            risks.Add(risk);
        }
    }

    private double Own(int ahead) => ahead > 0
        ? _terms.Late.NowIfNotYet(ahead - _terms.LeadTime)
        : Math.Max(_terms.Late.NowIfNotYet(-_terms.LeadTime) - _leastDraw, 0) / Math.Max(1 - _leastDraw, Negligible);

    /// <summary>Turns another order's chance of arriving in a period into that chance given what this one does then.</summary>
    private double Given(double chance, int ahead) => ahead > LeadTime || chance == 0 ? chance
        : ahead == LeadTime ? Math.Min(chance / Own(ahead), 1)
        : Math.Max(chance - Own(ahead), 0) / (1 - Own(ahead));

    /// <summary>With that chance, that quantity is missing in that period.</summary>
    internal readonly record struct Risk(int Ahead, double Chance, int Quantity) : IComparable<Risk>
    {
        /// <summary>By period, and then with the largest first.</summary>
        public int CompareTo(Risk other) => (Ahead, other.Quantity, Chance).CompareTo((other.Ahead, Quantity, other.Chance));
    }
}
