namespace SimCluster.Core.Learning;

/// <summary>
/// Keeps a learner on a grid that reaches only some way above the sales so far. So the size of the whole grid moves none of its
/// decisions, and it spends no stock on trying levels far above any demand. When sales come near the top, a new learner takes over on a
/// larger grid, which happens a few times at most.
/// </summary>
internal class GrowingGrid : ILearner
{
    private const int FirstFormatThatGrows = 3;

    private readonly Func<LearningTask, ILearner> _create;
    private readonly LearningTask _task;

    public GrowingGrid(LearningTask task, Func<LearningTask, ILearner> create)
    {
        (_task, _create, Ceiling) = (task, create, Math.Min(Headroom.Above(0), task.MaxStock));
        Learner = create(task with { MaxStock = Ceiling });
    }

    /// <summary>It is another object after the grid has grown.</summary>
    public Policy Policy => Learner.Policy;

    public ILearner Learner { get; private set; }

    protected int Ceiling { get; private set; }

    protected bool CanGrow => Ceiling < _task.MaxStock;

    public virtual void Observe(ReadOnlySpan<Observation> episode)
    {
        MakeRoomFor(LargestSale(episode));
        Span<Observation> onGrid = stackalloc Observation[episode.Length];
        for (int period = 0; period < episode.Length; period++)
        {
            onGrid[period] = episode[period] with { Stock = Math.Min(episode[period].Stock, Ceiling) };
        }

        Learner.Observe(onGrid);
    }

    public bool Replan() => Learner.Replan();

    public virtual void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Ceiling);
        Learner.Policy.Save(writer);
        Learner.Save(writer);
    }

    public virtual void Load(BinaryReader reader)
    {
        bool hadWholeGrid = StoredBytes.FormatOf(reader) < FirstFormatThatGrows;
        StartAfresh(hadWholeGrid ? _task.MaxStock : reader.Read7BitEncodedInt());
        if (!hadWholeGrid)
        {
            Learner.Policy.Load(reader);
        }

        Learner.Load(reader);
    }

    protected static int LargestSale(ReadOnlySpan<Observation> episode)
    {
        int largest = 0;
        foreach (Observation seen in episode)
        {
            largest = Math.Max(largest, seen.Sales);
        }

        return largest;
    }

    /// <summary>Says whether that took a new learner.</summary>
    protected bool MakeRoomFor(int sales)
    {
        bool mustGrow = CanGrow && Headroom.IsUsedUp(Ceiling, sales);
        if (mustGrow)
        {
            StartAfresh(Math.Min(Headroom.Above(sales), _task.MaxStock));
        }

        return mustGrow;
    }

    private void StartAfresh(int ceiling) => (Ceiling, Learner) = (ceiling, _create(_task with { MaxStock = ceiling }));
}
