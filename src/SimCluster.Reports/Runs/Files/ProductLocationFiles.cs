namespace SimCluster.Reports;

/// <summary>units.csv and levels.csv. A row depends on its own product-location and learner alone.</summary>
internal sealed class ProductLocationFiles : IDisposable
{
    private const string UnitsName = "units.csv", LevelsName = "levels.csv";

    private static readonly RetailFigure[] RetailColumns = [.. RetailTally.Figures.Where(figure => figure.Column is not null)];

    private readonly CsvWriter _productLocations, _levels;
    private readonly string[] _learners;
    private readonly Scoring _scoring;
    private readonly int _repeats;

    public ProductLocationFiles(RunPlan plan, string folder)
    {
        (_learners, _scoring) = ([.. plan.LearnerNames.Select(name => CsvWriter.Encode(name))], plan.Scoring);
        _repeats = plan.Repeats;
        string[] repeat = plan.Repeats > 1 ? ["repeat"] : [];
        _productLocations = new CsvWriter(Path.Combine(folder, UnitsName), SweptColumns.After(
            plan,
            [
                "product", "location", "learner", "regret", "final_gap", "realised_cost", "fill_rate", "group", "cell", "stock_out_rate",
                "episodes_at_max_stock", "optimal_cost", "effective_sample_size", "coverage_ratio", "discretisation_bound",
                .. RetailColumns.Select(figure => figure.Column!), "service_level_asked", .. repeat,
            ]));
        _levels = new CsvWriter(
            Path.Combine(folder, LevelsName),
            SweptColumns.After(
                plan, ["product", "location", "learner", "period", "level", "optimal_level", "group", "cell", "settled_level", .. repeat]));
    }

    public static IEnumerable<string> Names => [UnitsName, LevelsName];

    public void Add(ShardPlan shard, IReadOnlyList<ProductLocationResult> results)
    {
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
                WriteScore(_productLocations.Encoded(key).Encoded(_learners[learner]), ended, result, board).Swept(last).EndRow();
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
    }

    private CsvWriter WriteScore(CsvWriter row, ProductLocationResult ended, LearnerResult result, string board)
    {
        Score score = result.Score;
        row.Number(_scoring.Keep(Figure.Regret, score.Regret)).Number(_scoring.Keep(Figure.Gap, score.Gap))
            .Number(_scoring.Keep(Figure.RealisedCost, score.RealisedCost))
            .Number(_scoring.Keep(Figure.Shelf, LearnerTally.FillRate(score.Sales, score.Demand))).Encoded(board)
            .Number(_scoring.Keep(Figure.Shelf, (double)score.StockOuts / score.Periods))
            .Number(ended.HasRealShelf ? double.NaN : _scoring.Keep(Figure.Shelf, score.EpisodesAtMaxStock))
            .Number(ended.OptimalCost).Number(result.EffectiveSampleSize).Number(ended.CoverageRatio).Number(ended.GapBound);
        var retail = RetailTally.Of(score, ended.Grid.Step);
        foreach (RetailFigure figure in RetailColumns)
        {
            row.Number(_scoring.Keep(Figure.Shelf, figure.Of(retail)));
        }

        return row.Number(ended.ServiceLevel);
    }
}
