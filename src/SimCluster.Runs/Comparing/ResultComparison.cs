namespace SimCluster.Runs;

/// <summary>How one learner's figure changed over a cell's whole fleet, or over one group of it.</summary>
/// <param name="Cell">The cell's label, or empty without a sweep.</param>
/// <param name="Group">Empty for the whole fleet.</param>
/// <param name="Learner">Its name in each run.</param>
/// <param name="Pairs">The product-locations that were paired, or 0 if the two fleets' means were compared.</param>
/// <param name="Change">The change, with a 95% interval.</param>
internal sealed record ResultChange(string Cell, string Group, (string Baseline, string Side) Learner, long Pairs, Change Change);

/// <summary>Compares the results of two runs, product-location by product-location where they met the same demand.</summary>
internal sealed class ResultComparison
{
    private readonly HashSet<string> _cells;
    private readonly OrderedDictionary<(string Cell, string Group, int Learner), PairedMeans[]> _means = [];

    public ResultComparison(FinishedRun baseline, FinishedRun side, CancellationToken stop)
    {
        (Baseline, Side, Pairing) = (baseline, side, new Pairing(baseline, side));
        _cells = [.. baseline.Cells.Intersect(side.Cells)];
        ReadBoth(stop);
        bool isPaired = Pairing.DemandKeys.Count == 0 && !RecordsDiffer;
        Dictionary<string, int> cellPlaces = baseline.Cells.Distinct().Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        Changes =
        [
            .. from entry in _means
               orderby cellPlaces[entry.Key.Cell], entry.Key.Learner, entry.Key.Group != ""
               from means in entry.Value
               where means.Baseline.Count > 0 && means.Side.Count > 0
               let pairs = isPaired ? means.Pairs : 0
               let found = pairs > 0 ? means.Paired() : means.Unpaired()
               let change = found with { Obstacle = ObstacleTo(found.Measure, entry.Key.Cell) }
               select new ResultChange(entry.Key.Cell, entry.Key.Group, Pairing.Learners[entry.Key.Learner], pairs, change),
        ];
    }

    public FinishedRun Baseline { get; }

    public FinishedRun Side { get; }

    public Pairing Pairing { get; }

    public IReadOnlyList<ResultChange> Changes { get; }

    /// <summary>Whether the results show different demand although the scenarios do not, as when a sales file was edited.</summary>
    public bool RecordsDiffer { get; private set; }

    /// <summary>Whether a cell that both runs have holds a product-location that only one of them has.</summary>
    public bool FleetsDiffer => _means.Values.SelectMany(all => all)
        .Any(means => means.Pairs < Math.Max(means.Baseline.Count, means.Side.Count) && means.Pairs > 0);

    public int CommonCells => _cells.Count;

    public int LoneCells => Baseline.Cells.Count + Side.Cells.Count - (2 * _cells.Count);

    private string? ObstacleTo(Measure measure, string cell)
    {
        (int? before, int? after) = (Baseline.Episodes[cell].First(), Side.Episodes[cell].First());

        // Every other figure builds up over the run. The final gap may fairly show what a longer run has learned.
        bool isFinal = measure.Column == "final_gap", isMoney = measure.Dimension != Dimension.Share;
        return before != after && (!isFinal || Baseline.IsAborted || Side.IsAborted)
            ? $"this side played {after:#,0} episodes and the baseline {before:#,0}"
            : Pairing.SpanKeys.FirstOrDefault(key => !isFinal || key == "periods") is { } span ? $"the runs differ in {span}"
            : isMoney && Pairing.PriceKeys is [var price, ..] ? $"the runs put different prices on the same events, at {price}"
            : isMoney && RecordsDiffer ? "the sales or the costs in the scenario's files have changed"
            : null;
    }

    /// <summary>Reads the two files in step. A row waits only until its partner turns up, so equal fleets need no memory.</summary>
    private void ReadBoth(CancellationToken stop)
    {
        using ResultRows baseline = new(Baseline.ProductLocationsPath), side = new(Side.ProductLocationsPath);
        Dictionary<(string Cell, string Product, string Location, string Repeat, int Learner), ResultRow> waiting = [];
        Dictionary<string, int> baselineLearners = PlacesOf(pair => pair.Baseline), sideLearners = PlacesOf(pair => pair.Side);
        while (Take(baseline, baselineLearners, isBaseline: true) | Take(side, sideLearners, isBaseline: false))
        {
            stop.ThrowIfCancellationRequested();
        }

        bool Take(ResultRows rows, Dictionary<string, int> learners, bool isBaseline)
        {
            while (rows.Next() is { } row)
            {
                if (_cells.Contains(row.Cell) && learners.TryGetValue(row.Learner, out int learner))
                {
                    Add(row, learner, (means, measure) =>
                        (isBaseline ? means.Baseline : means.Side).AddUnlessBlank(row.Key, row.Values[measure]));
                    var key = (row.Cell, row.Key.Product, row.Key.Location, row.Repeat, learner);
                    if (waiting.Remove(key, out ResultRow? partner))
                    {
                        AddPair(isBaseline ? row : partner, isBaseline ? partner : row, learner);
                    }
                    else if (Pairing.DemandKeys.Count == 0)
                    {
                        waiting[key] = row;
                    }

                    return true;
                }
            }

            return false;
        }
    }

    private Dictionary<string, int> PlacesOf(Func<(string Baseline, string Side), string> name) =>
        Pairing.Learners.Index().DistinctBy(pair => name(pair.Item)).ToDictionary(pair => name(pair.Item), pair => pair.Index);

    private void AddPair(ResultRow baseline, ResultRow side, int learner)
    {
        RecordsDiffer |= Pairing.HasSameOptimum && Math.Abs(side.OptimalCost - baseline.OptimalCost) > 1e-9 * baseline.OptimalCost;
        Add(baseline, learner, (means, measure) => means.AddPair(baseline.Key, baseline.Values[measure], side.Values[measure]));
    }

    /// <summary>A row counts in its cell's whole fleet, and in its group if it has one.</summary>
    private void Add(ResultRow row, int learner, Action<PairedMeans, int> add)
    {
        foreach (string group in row.Group == "" ? [""] : (ReadOnlySpan<string>)["", row.Group])
        {
            if (!_means.TryGetValue((row.Cell, group, learner), out PairedMeans[]? all))
            {
                _means[(row.Cell, group, learner)] = all = [.. Measure.OfResults.Select(measure => new PairedMeans(measure))];
            }

            for (int measure = 0; measure < all.Length; measure++)
            {
                add(all[measure], measure);
            }
        }
    }
}
