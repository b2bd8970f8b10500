namespace SimCluster.Fitting;

/// <summary>Series that go through time together, and share what they learn after each episode, as a product's shops do in a run.</summary>
internal sealed class LearningPool(SeriesPlayer[] members, int periods, CancellationToken cancellation)
{
    /// <summary>A larger pool would learn little more, and its members must all be in memory at once.</summary>
    private const int MostMembers = 250;

    private readonly ISharingLearner[] _sharing = [.. members.Select(member => member.Player.Learner).OfType<ISharingLearner>()];
    private double[]? _sums;

    public SeriesPlayer[] Members => members;

    /// <summary>The episodes that have ended.</summary>
    public int Episode { get; private set; }

    /// <summary>The places in the table of each pool's series: a product's for an algorithm that shares, and else one each.</summary>
    public static int[][] Partition(SalesTable table, LearnerKind kind) => kind.Defaults.Share == Sharing.None
        ? [.. Enumerable.Range(0, table.Series.Count).Chunk(1)]
        : [.. Enumerable.Range(0, table.Series.Count).GroupBy(index => table.Series[index].Product).SelectMany(EvenParts)];

    /// <summary>Reads the records before a step. If that lies within an episode, nothing more can be read.</summary>
    public LearningPool ReadUpTo(int step)
    {
        while (Episode < step / periods)
        {
            Advance(place => members[place].Read(Episode, periods));
        }

        foreach (SeriesPlayer member in step % periods > 0 ? members : [])
        {
            member.Read(Episode, step % periods);
        }

        return this;
    }

    /// <summary>Takes each member through the next episode, by its place, and then lets them share.</summary>
    public void Advance(Action<int> pass)
    {
        cancellation.ThrowIfCancellationRequested();
        for (int place = 0; place < members.Length; place++)
        {
            pass(place);
        }

        Episode++;
        if (_sharing.Length > 1)
        {
            Array.Clear(_sums ??= new double[_sharing[0].SummaryLength]);
            Array.ForEach(_sharing, member => member.AddSummary(_sums));
            Array.ForEach(members, member => member.Player.Borrow(Episode, _sums));
        }
    }

    private static IEnumerable<int[]> EvenParts(IEnumerable<int> product)
    {
        int count = product.Count(), parts = (count + MostMembers - 1) / MostMembers;
        return product.Chunk((count + parts - 1) / parts);
    }
}
