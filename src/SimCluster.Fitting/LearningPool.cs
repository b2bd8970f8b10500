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

    public LearningPool(SalesTable table, int[] members, SeriesEstimate[] estimates, FitSettings settings, FleetCalendar? calendar)
    {
        _episodes = settings.EpisodesIn(table);
        Members = [.. members.Select((index, place) =>
        {
            SeriesEstimate estimate = estimates[place];
            StockGrid grid = calendar is null ? estimate.Grid : SeriesLearner.Widen(estimate);
            var task = new LearningTask(estimate.Costs, grid.Steps, Math.Max(estimate.Episodes, 1))
            {
                IsOffline = true,
                EpisodesPerYear = calendar?.EpisodesPerYear,
            };
            ILearner learner = calendar is null
                ? settings.Kind.Make(settings.Learner, task)
                : new ForecastLearner(settings.Learner, task) { Calendar = calendar.For(index) };
            return new SeriesLearner(table.Series[index], grid, settings.Periods, learner);
        })];
    }

    public SeriesLearner[] Members { get; }

    /// <summary>The places in the table of each pool's series: a product's for an algorithm that forecasts, and else one each.</summary>
    public static int[][] Partition(SalesTable table, FitSettings settings) => settings.Kind.Has(LearnerTraits.Forecasts)
        ? [.. Enumerable.Range(0, table.Series.Count).GroupBy(index => table.Series[index].Product).SelectMany(EvenParts)]
        : [.. Enumerable.Range(0, table.Series.Count).Chunk(1)];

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
