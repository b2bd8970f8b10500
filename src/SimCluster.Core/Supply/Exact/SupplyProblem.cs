namespace SimCluster.Core.Supply;

/// <summary>
/// A shelf with known demand, as a Markov chain. A state is a line of batches, oldest first: the ages on the shelf, of which the newest
/// includes what arrives now, and then the later deliveries. Working copies have one more entry, for the order.
/// </summary>
internal sealed class SupplyProblem
{
    private readonly PeriodDemand[] _demand;

    /// <summary>With <paramref name="mergesLikePeriods"/>, an episode of periods that are all alike becomes one period.</summary>
    public SupplyProblem(DemandModel model, InventoryCosts costs, SupplyTerms terms, bool mergesLikePeriods = true)
    {
        (Model, Costs, Terms) = (model, costs, terms);
        bool alike = model.Cdf.Rows == 1 && Enumerable.Range(0, costs.Periods).All(terms.OrdersIn)
            && !costs.Holding.ContainsAnyExcept(costs.Holding[0]) && !costs.LostSale.ContainsAnyExcept(costs.LostSale[0]);
        Periods = alike && mergesLikePeriods ? 1 : costs.Periods;
        _demand = [.. Enumerable.Range(0, model.Cdf.Rows).Select(period => new PeriodDemand(model.Cdf.Row(period)))];
    }

    public DemandModel Model { get; }

    public InventoryCosts Costs { get; }

    public SupplyTerms Terms { get; }

    /// <summary>The periods after which the chain repeats.</summary>
    public int Periods { get; }

    /// <summary>How often it repeats in an episode.</summary>
    public int Repeats => Costs.Periods / Periods;

    /// <summary>The number of batches in a state.</summary>
    public int Width => Terms.Ages - 1 + Math.Max(Terms.LeadTime, 1);

    public PeriodDemand Demand(int period) => _demand[period % _demand.Length];

    public int Next(int period) => period + 1 == Periods ? 0 : period + 1;

    /// <summary>Whether an order could have been placed for this place in the line.</summary>
    public bool HasBatch(int period, int place)
    {
        int ordered = (period + place - (Terms.Ages - 1) - Terms.LeadTime) % Periods;
        return (Terms.ShelfLife is null && place == 0) || Terms.OrdersIn(ordered < 0 ? ordered + Periods : ordered);
    }

    /// <summary>What a place's quantity is a multiple of. Packs stay whole until some of them could have sold.</summary>
    public int MultipleAt(int place) => place >= Math.Max(Terms.Ages - 1, Terms.ShelfLife is null ? 1 : 0) ? Terms.PackSize : 1;

    public void Read(ShelfView shelf, Span<int> line)
    {
        int newest = Terms.Ages - 1;
        line.Clear();
        for (int age = 0; age <= newest; age++)
        {
            line[newest - age] = shelf.ByAge[age];
        }

        for (int ahead = 0; ahead < shelf.Due.Length; ahead++)
        {
            line[newest + ahead] += shelf.Due[ahead];
        }
    }

    /// <summary>The line as a rule sees it, with this period's delivery already on the shelf.</summary>
    public ShelfView View(ReadOnlySpan<int> line, Span<int> room)
    {
        Span<int> byAge = room[..Terms.Ages], due = room.Slice(Terms.Ages, Terms.LeadTime);
        line[..Terms.Ages].CopyTo(byAge);
        byAge.Reverse();
        for (int ahead = 0; ahead < due.Length; ahead++)
        {
            due[ahead] = ahead == 0 ? 0 : line[Terms.Ages - 1 + ahead];
        }

        return new ShelfView(byAge, due);
    }

    public void Place(Span<int> line, int ordered) => line[Terms.Ages - 1 + Terms.LeadTime] += ordered;

    public int OnHand(ReadOnlySpan<int> line) => Total(line[..Terms.Ages]);

    public static int Total(ReadOnlySpan<int> line)
    {
        int total = 0;
        foreach (int quantity in line)
        {
            total += quantity;
        }

        return total;
    }

    /// <summary>Writes the next period's line, after <paramref name="sold"/> items, which the shelf must hold, have sold.</summary>
    public void Sell(ReadOnlySpan<int> line, int sold, Span<int> next)
    {
        line.CopyTo(next);
        for (int index = 0; sold > 0; index++)
        {
            ref int batch = ref next[Terms.SellsNewestFirst ? Terms.Ages - 1 - index : index];
            int taken = Math.Min(batch, sold);
            (batch, sold) = (batch - taken, sold - taken);
        }

        next[1] += Terms.ShelfLife is null ? next[0] : 0;
        next[1..].CopyTo(next);
        next[^1] = 0;
    }

    /// <summary>The expected cost of a period, apart from that of ordering.</summary>
    public double ExpectedCost(int period, ReadOnlySpan<int> line)
    {
        PeriodDemand demand = Demand(period);
        int onHand = OnHand(line);
        double left = demand.Left(onHand);
        double wasted = Terms.ShelfLife is null ? 0 : Terms.SellsNewestFirst ? left - demand.Left(onHand - line[0]) : demand.Left(line[0]);
        return (Costs.Holding[period] * (left - wasted)) + (Terms.WasteCost * wasted) + (Costs.LostSale[period] * demand.Lost(onHand));
    }
}
