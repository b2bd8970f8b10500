using SimCluster.Core.Results;
using SimCluster.Core.Simulation;
using SimCluster.Reports.Files;
using SimCluster.Reports.Runs.Analysis;
using SimCluster.Scenarios.Planning;

namespace SimCluster.Reports.Runs.Files;

/// <summary>units.csv and levels.csv. A row depends on its own product-location and learner alone.</summary>
internal sealed class UnitFiles : IDisposable
{
    private const string UnitsName = "units.csv", LevelsName = "levels.csv";

    private readonly CsvWriter _units, _levels;
    private readonly string[] _learners;
    private readonly bool _isOffline;

    public UnitFiles(RunPlan plan, string folder)
    {
        (_learners, _isOffline) = ([.. plan.LearnerNames.Select(name => CsvWriter.Encode(name))], plan.Kind == RunKind.Offline);
        _units = new CsvWriter(
            Path.Combine(folder, UnitsName),
            "product", "location", "learner", "regret", "final_gap", "realised_cost", "fill_rate", "group", "cell",
            "stock_out_rate", "episodes_at_max_stock", "optimal_cost", "effective_sample_size", "coverage_ratio", "discretisation_bound");
        _levels = new CsvWriter(
            Path.Combine(folder, LevelsName), "product", "location", "learner", "period", "level", "optimal_level", "group", "cell");
    }

    public static IEnumerable<string> Names => [UnitsName, LevelsName];

    public void Add(ShardPlan shard, IReadOnlyList<UnitResult> units)
    {
        string scope = CsvWriter.Encode(shard.Group.Name, shard.Cell.Label);
        foreach (UnitResult unit in units)
        {
            string key = CsvWriter.Encode(unit.Key.Product, unit.Key.Location);
            for (int learner = 0; learner < _learners.Length; learner++)
            {
                LearnerResult result = unit.Learners[learner];
                Score score = result.Score;
                _units.Encoded(key).Encoded(_learners[learner])
                    .Number(Online(score.Regret)).Number(score.Gap).Number(Online(score.RealisedCost))
                    .Number(Online(LearnerTally.FillRate(score.Sales, score.Demand))).Encoded(scope)
                    .Number(Online((double)score.StockOuts / score.Periods)).Number(Online(score.EpisodesAtMaxStock))
                    .Number(unit.OptimalCost).Number(result.EffectiveSampleSize).Number(unit.CoverageRatio).Number(unit.GapBound).EndRow();
                for (int period = 0; period < result.Levels.Length; period++)
                {
                    _levels.Encoded(key).Encoded(_learners[learner]).Number(period + 1)
                        .Number(unit.Grid.InUnits(result.Levels[period])).Number(unit.Grid.InUnits(unit.OptimalLevels[period]))
                        .Encoded(scope).EndRow();
                }
            }
        }
    }

    public void Dispose()
    {
        _units.Dispose();
        _levels.Dispose();
    }

    /// <summary>Offline no learner plays, so what a score has sampled is the logging policy's.</summary>
    private double Online(double value) => _isOffline ? double.NaN : value;
}
