namespace SimCluster.Core.Learning;

/// <summary>
/// Stands in, in one product-location, for a user's program that learns for a whole shard. It only holds what is on its way to that
/// program, and the levels or orders that came back.
/// </summary>
internal sealed class ExternalLearner(LearningTask task) : ILearner, IController
{
    public const string Algorithm = "external";

    private readonly Observation[] _seen = [.. Enumerable.Repeat(Observation.Missing, task.Periods)];

    public static LearnerKind Kind { get; } =
        new(Algorithm, LearnerTraits.Online | LearnerTraits.Supply | LearnerTraits.Options, (_, task) => new ExternalLearner(task))
        {
            RelativeWork = 10,
        };

    public Policy Policy { get; } = new(task.Periods, 0);

    /// <summary>
    /// Whether the program gives each <see cref="Order"/>. The policy then only notes what they brought the position up to.
    /// </summary>
    public bool PlacesOrders { get; set; }

    /// <summary>For the period that is open.</summary>
    public double Order { get; set; }

    /// <summary>The last period's sales in steps, or NaN with no record. It is kept only for a program that is shown them.</summary>
    public double Sold { get; set; } = double.NaN;

    public double Wanted(int episode, int period, Shelf shelf)
    {
        if (!PlacesOrders)
        {
            return Policy.Levels[period] - shelf.Position;
        }

        Span<int> levels = stackalloc int[task.Periods];
        Policy.Levels.CopyTo(levels);
        levels[period..].Fill((int)Math.Min(Math.Round(shelf.Position) + Order, SupplyTerms.LargestLevel));
        Policy.SetLevels(levels);

        // Orders that pile up without limit would overflow the whole numbers in which shelves are scored.
        return Math.Min(Order, SupplyTerms.LargestLevel - shelf.Position);
    }

    public FinalLevels LevelsFor(int episode) => new(Policy.Levels.ToArray(), PlacesOrders ? [] : Policy.Levels.ToArray());

    public void Observe(ReadOnlySpan<Observation> episode) => episode.CopyTo(_seen);

    /// <summary>Hands over the last episode's records once, since no learner is shown an episode that has none.</summary>
    public void TakeRecords(Span<int> stock, Span<int> sales)
    {
        for (int period = 0; period < _seen.Length; period++)
        {
            (stock[period], sales[period]) = _seen[period];
            _seen[period] = Observation.Missing;
        }
    }

    public bool Replan() => false;

    /// <summary>A byte says whether it places orders, and whether the last sales follow.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.Write((byte)((PlacesOrders ? 1 : 0) | (double.IsNaN(Sold) ? 0 : 2)));
        writer.WriteValues<double>(double.IsNaN(Sold) ? [] : [Sold]);
    }

    public void Load(BinaryReader reader)
    {
        byte flags = reader.ReadByte();
        (PlacesOrders, Sold) = ((flags & 1) != 0, (flags & 2) != 0 ? reader.ReadDouble() : double.NaN);
    }
}
