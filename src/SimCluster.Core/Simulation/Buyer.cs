namespace SimCluster.Core.Simulation;

/// <summary>How a real shelf is supplied. Quantities are whole units, and periods count from 0.</summary>
public sealed record ShelfTerms
{
    /// <summary>The periods from an order to its arrival. With 0, it arrives before that period's demand.</summary>
    public int LeadTime { get; init; }

    /// <summary>The periods of an episode in which an order may be placed, or null for all of them.</summary>
    public IReadOnlyList<int>? OrderPeriods { get; init; }

    /// <summary>Orders are multiples of this.</summary>
    public int PackSize { get; init; } = 1;

    /// <summary>An order is 0, or at least this.</summary>
    public int MinOrder { get; init; }

    /// <summary>
    /// The chances that an order comes 0, 1, 2 and up to 30 periods after its lead time, or null if it is always on time.
    /// </summary>
    public IReadOnlyList<double>? Late { get; init; }

    /// <summary>The chance that a delivery brings only <see cref="ShortShare"/> of its order.</summary>
    public double ShortChance { get; init; }

    /// <summary>The share of an order that a short delivery brings. It is rounded down to whole packs.</summary>
    public double ShortShare { get; init; }

    /// <summary>The periods that a unit can spend on the shelf, or null if nothing expires.</summary>
    public int? ShelfLife { get; init; }

    /// <summary>The cost of a unit that expires. A shelf life needs one, which may be 0.</summary>
    public double? WasteCost { get; init; }

    /// <summary>The cost of placing an order, whatever its size.</summary>
    public double OrderCost { get; init; }
}

/// <summary>
/// Learns one product-location's demand from its records, a period at a time, and says what to order. It is the tool's own engine.
/// </summary>
public sealed class Buyer
{
    private const int LongestWait = 365, LargestDemand = 4096;

    private readonly ShelfPlayer _player;
    private readonly int _periods;
    private int _step;

    /// <summary>Makes a buyer that has seen nothing yet.</summary>
    /// <param name="learner">An algorithm with a model of demand, such as forecast.</param>
    /// <param name="costs">Of a unit left over and of a unit missed. They also give the number of periods in an episode.</param>
    /// <param name="terms">How the shelf is supplied.</param>
    /// <param name="calendar">What is known of each period beforehand, such as promotions and the days on which the shop is shut.</param>
    public Buyer(LearnerSettings learner, InventoryCosts costs, ShelfTerms terms, ShopCalendar? calendar = null)
    {
        _periods = costs.Periods;
        if (terms is not { LeadTime: >= 0 and <= LongestWait, PackSize: >= 1 and <= SupplyTerms.LargestLevel, OrderCost: >= 0 and <= 1e12 }
            or not ({ ShelfLife: null } or { ShelfLife: >= 1 and <= LongestWait, WasteCost: >= 0 and <= 1e12 })
            || terms.OrderPeriods is { } days && (days.Count == 0 || days.Any(period => period < 0 || period >= _periods)))
        {
            throw new ArgumentException(
                "Give a lead time and a shelf life of up to 365, a pack of 1 or more, costs of 0 or more, a cost of waste with a shelf "
                + "life, and order periods from 0 to the last of an episode.", nameof(terms));
        }

        if (terms is not { MinOrder: >= 0 and <= 1_000_000, ShortChance: >= 0 and <= 1, ShortShare: >= 0 and <= 1 }
            || !Delays.AreValid(terms.Late ?? [1]))
        {
            throw new ArgumentException(
                "Give a least order from 0 to a million, a chance and a share of short deliveries from 0 to 1, and up to 31 chances of "
                + "delays that add up to 1.", nameof(terms));
        }

        var supply = new SupplyTerms
        {
            MinOrder = terms.MinOrder,
            Late = Delays.Of(terms.Late),
            Short = new Shortfall(terms.ShortChance, terms.ShortShare),
            LeadTime = terms.LeadTime,
            OrderPeriods = terms.OrderPeriods?.ToArray(),
            PackSize = terms.PackSize,
            ShelfLife = terms.ShelfLife,
            WasteCost = terms.WasteCost ?? 0,
            OrderCost = terms.OrderCost,
        };
        var task = new LearningTask(costs, LargestDemand, Episodes: 1)
        {
            IsOffline = true,
            HasNoStatedCeiling = true,
            Supply = supply,
            Calendar = calendar,
        };
        var rules = new ShelfRules(supply, costs);
        ILearner made = Learners.Create(learner, task);
        _player = made is IHoldsModel model
            ? new ShelfPlayer(rules, made, new PlanningController(rules, model, calendar, explores: made is Forecasting.ForecastLearner))
            : throw new ArgumentException(
                $"{learner.Algorithm} has no model of demand to plan orders with. Use forecast.", nameof(learner));
    }

    /// <summary>Takes the next period's record. Give every period, with <see cref="Observation.Missing"/> for one that has none.</summary>
    public void Observe(Observation record)
    {
        if (!record.IsMissing && (record.Sales < 0 || record.Sales > record.Stock || record.Sales > LargestDemand / 2))
        {
            throw new ArgumentException(
                "Sales must be from 0 to the stock, and at most 2,048. Count a faster seller in cases.", nameof(record));
        }

        _player.Read(_step++ / _periods, [record]);
    }

    /// <summary>What to order in the period after the last record. It is 0 if that is not an order period.</summary>
    /// <param name="onHand">
    /// The stock by age: first what has spent one period on the shelf, then two, and so on. Expired stock is left out.
    /// </param>
    /// <param name="due">The open orders, one for each period of the lead time. The first arrives in this period.</param>
    /// <param name="overdue">What has not come although it was due in this period, in the one before, and so on.</param>
    public int Order(ReadOnlySpan<int> onHand, ReadOnlySpan<int> due, ReadOnlySpan<int> overdue = default)
    {
        Shelf shelf = _player.Shelf;
        if (due.Length != shelf.Rules.Terms.LeadTime || onHand.ContainsAnyExceptInRange(0, 1_000_000)
            || due.ContainsAnyExceptInRange(0, 1_000_000) || overdue.ContainsAnyExceptInRange(0, 1_000_000))
        {
            throw new ArgumentException("Give one open order for each period of the lead time, and quantities from 0 to a million.");
        }

        shelf.Clear();
        for (int age = 1; age <= onHand.Length; age++)
        {
            shelf.Put(onHand[age - 1], age);
        }

        for (int ahead = 0; ahead < due.Length; ahead++)
        {
            shelf.Expect(due[ahead], ahead);
        }

        for (int delay = 0; delay < overdue.Length; delay++)
        {
            shelf.Await(overdue[delay], delay);
        }

        return (int)shelf.Allowed(_player.Wanted(_step / _periods));
    }
}
