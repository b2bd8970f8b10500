namespace SimCluster.Reports;

/// <summary>units.csv and levels.csv. A row depends on its own product-location and learner alone.</summary>
internal sealed class ProductLocationFiles : IDisposable
{
    private const string UnitsName = "units.csv", LevelsName = "levels.csv";

    private static readonly string[] FirstColumns =
    [
        "product", "location", "learner", "regret", "final_gap", "realised_cost", "fill_rate", "group", "cell", "stock_out_rate",
        "episodes_at_max_stock", "optimal_cost", "effective_sample_size", "coverage_ratio", "discretisation_bound",
    ];

    private readonly SummaryMetric[] _laterMetrics;
    private readonly WarehouseFile? _warehouses;
    private readonly CsvWriter _productLocations, _levels;
    private readonly string[] _learners;
    private readonly Scoring _scoring;
    private readonly int _repeats;

    public ProductLocationFiles(RunPlan plan, string folder)
    {
        (_learners, _scoring) = ([.. plan.LearnerNames.Select(name => CsvWriter.Encode(name))], plan.Scoring);
        (_repeats, _warehouses) = (plan.Repeats, plan.Scoring.Has(Figure.Warehouse) ? new WarehouseFile(plan, folder) : null);
        _laterMetrics = [.. LearnerMetrics.All.Where(metric => metric.Column is not null && !FirstColumns.Contains(metric.Column)
            && (metric.Needs != Figure.Warehouse || _warehouses is not null))];
        string[] repeat = plan.Repeats > 1 ? ["repeat"] : [];
        _productLocations = new CsvWriter(
            Path.Combine(folder, UnitsName),
            SweptColumns.After(plan, [.. FirstColumns, .. _laterMetrics.Select(metric => metric.Column!), .. repeat]));
        _levels = new CsvWriter(
            Path.Combine(folder, LevelsName),
            SweptColumns.After(
                plan, ["product", "location", "learner", "period", "level", "optimal_level", "group", "cell", "settled_level", .. repeat]));
    }

    public static IEnumerable<string> Names => [UnitsName, LevelsName, WarehouseFile.Name];

    public void Add(ShardPlan shard, IReadOnlyList<ProductLocationResult> results)
    {
        _warehouses?.Add(shard, results);
        string board = CsvWriter.Encode(shard.Group.Name, shard.Cell.Label);
        string? swept = SweptColumns.Of(shard.Cell);
        foreach ((int place, ProductLocationResult ended) in results.Index())
        {
            int repeat = ((shard.First + place) / (shard.Group.ProductLocations / _repeats)) + 1;
            string? last = _repeats == 1 ? swept : swept is null ? $"{repeat}" : $"{repeat},{swept}";
            string key = CsvWriter.Encode(ended.Key.Product, ended.Key.Location);
            for (int learner = 0; learner < _learners.Length; learner++)
            {
                LearnerResult result = ended.Learners[learner];
                WriteScore(_productLocations.Encoded(key).Encoded(_learners[learner]), ended, learner, board).Swept(last).EndRow();
                for (int period = 0; period < result.Levels.Length; period++)
                {
                    _levels.Encoded(key).Encoded(_learners[learner]).Number(period + 1).Number(ended.Grid.InUnits(result.Levels[period]))
                        .Number(ended.HasRealShelf ? double.NaN : ended.Grid.InUnits(ended.OptimalLevels[period])).Encoded(board)
                        .Number(result.SettledLevels.Length == 0 ? double.NaN : ended.Grid.InUnits(result.SettledLevels[period]))
                        .Swept(last).EndRow();
                }
            }
        }
    }

    public void Dispose()
    {
        _productLocations.Dispose();
        _levels.Dispose();
        _warehouses?.Dispose();
    }

    private CsvWriter WriteScore(CsvWriter row, ProductLocationResult ended, int learner, string board)
    {
        (Score score, Tally sums) = (ended.Learners[learner].Score, ended.TallyOf(learner));
        row.Number(_scoring.Keep(Figure.Regret, score.Regret)).Number(_scoring.Keep(Figure.Gap, score.Gap))
            .Number(_scoring.Keep(Figure.RealisedCost, score.RealisedCost))
            .Number(_scoring.Keep(Figure.Shelf, score.FillRate)).Encoded(board)
            .Number(_scoring.Keep(Figure.Shelf, sums.StockOuts / sums.Periods)).Number(_scoring.Keep(Figure.Shelf, sums.EpisodesAtMaxStock))
            .Number(ended.OptimalCost).Number(sums.EffectiveSampleSize).Number(ended.CoverageRatio).Number(ended.GapBound);
        foreach (SummaryMetric metric in _laterMetrics)
        {
            row.Number(_scoring.ValueOf(metric, sums));
        }

        return row;
    }
}
