namespace SimCluster.Core.Learning;

/// <summary>A growing grid for a learner that counts. It keeps the counts too, so that each new learner gets every record.</summary>
internal sealed class GrowingCounts : GrowingGrid, ICountingLearner
{
    [ThreadStatic]
    private static int[]? t_onGrid;

    private readonly int[] _counts;

    public GrowingCounts(LearningTask task, Func<LearningTask, ILearner> create)
        : base(task, create)
    {
        Counts = Counter.Counts with { MaxStock = task.MaxStock };
        _counts = new int[Counts.Length];
    }

    /// <summary>These are on the whole grid, which all that share have in common.</summary>
    public RecordCounts Counts { get; }

    private ICountingLearner Counter => (ICountingLearner)Learner;

    public override void Observe(ReadOnlySpan<Observation> episode)
    {
        GrowFor(LargestSale(episode));
        Counts.Count<int>(episode, _counts);
        Counter.Observe(episode);
    }

    public void Add(ReadOnlySpan<int> counts)
    {
        GrowFor(LargestSaleIn(counts));
        for (int index = 0; index < counts.Length; index++)
        {
            _counts[index] += counts[index];
        }

        Counter.Add(OnGrid(counts));
    }

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer) => Counter.Predict(request, buffer);

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        if (CanGrow)
        {
            writer.WriteCounts(_counts);
        }
    }

    public override void Load(BinaryReader reader)
    {
        base.Load(reader);
        if (CanGrow)
        {
            reader.ReadCounts(_counts);
        }
    }

    private void GrowFor(int sales)
    {
        if (MakeRoomFor(sales) && _counts.AsSpan().ContainsAnyExcept(0))
        {
            Counter.Add(OnGrid(_counts));
        }
    }

    private int LargestSaleIn(ReadOnlySpan<int> counts)
    {
        int largest = 0;
        for (int row = 0; row < Counts.Rows; row++)
        {
            int soldOut = Counts.CountsStock ? 0 : Counts.Second(counts, row).LastIndexOfAnyExcept(0);
            largest = Math.Max(largest, Math.Max(Counts.First(counts, row).LastIndexOfAnyExcept(0), soldOut));
        }

        return largest;
    }

    /// <summary>Only stock can lie above the ceiling, and it counts as that much.</summary>
    private ReadOnlySpan<int> OnGrid(ReadOnlySpan<int> counts)
    {
        (int lists, int whole, int kept) = (2 * Counts.Rows, Counts.MaxStock + 1, Ceiling + 1);
        Span<int> onGrid = Buffers.AtLeast(ref t_onGrid, lists * kept).AsSpan(0, lists * kept);
        for (int list = 0; list < lists; list++)
        {
            counts.Slice(list * whole, kept).CopyTo(onGrid[(list * kept)..]);
            foreach (int above in counts.Slice((list * whole) + kept, whole - kept))
            {
                onGrid[(list * kept) + Ceiling] += above;
            }
        }

        return onGrid;
    }
}
