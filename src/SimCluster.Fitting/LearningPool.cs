namespace SimCluster.Fitting;

/// <summary>Series that read their records in step, and share what they learn if their algorithm can.</summary>
internal sealed class LearningPool
{
    /// <summary>A larger pool would learn little more, and its members must all be in memory at once.</summary>
    private const int MostMembers = 250;

    /// <summary>Sharing is the slow part, and only the latest episodes need it every time.</summary>
    private const int MostEarlySharings = 60, LatestEpisodes = 104;

    private readonly int _episodes;
    private int _read;

    public LearningPool(SeriesLearner[] members, int episodes) => (Members, _episodes) = (members, episodes);

    public SeriesLearner[] Members { get; }

    /// <summary>The places in the table of each pool's series: a product's for an algorithm that forecasts, and else one each.</summary>
    public static int[][] Partition(SalesTable table, LearnerKind kind) =>
        kind.Has(LearnerTraits.Forecasts) ? ByProduct(table) : [.. Enumerable.Range(0, table.Series.Count).Chunk(1)];

    public static int[][] ByProduct(SalesTable table) =>
        [.. Enumerable.Range(0, table.Series.Count).GroupBy(index => table.Series[index].Product).SelectMany(EvenParts)];

    /// <summary>Reads the episodes before this one that have not been read yet.</summary>
    public void ReadUpTo(int episode, CancellationToken cancellation)
    {
        ISharingLearner[] sharing = Members.Length > 1 ? [.. Members.Select(member => member.Learner).Cast<ISharingLearner>()] : [];
        double[] sums = new double[sharing.FirstOrDefault()?.SummaryLength ?? 0];
        int earlyInterval = 1 + (Math.Max(_episodes - LatestEpisodes, 0) / MostEarlySharings);
        for (; _read < episode; _read++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (SeriesLearner member in Members)
            {
                member.Read(_read);
            }

            if (_read >= _episodes - LatestEpisodes || _read % earlyInterval == 0)
            {
                sums.AsSpan().Clear();
                Array.ForEach(sharing, member => member.AddSummary(sums));
                Array.ForEach(sharing, member => member.Borrow(sums));
            }
        }
    }

    private static IEnumerable<int[]> EvenParts(IEnumerable<int> product)
    {
        int count = product.Count(), parts = (count + MostMembers - 1) / MostMembers;
        return product.Chunk((count + parts - 1) / parts);
    }
}
