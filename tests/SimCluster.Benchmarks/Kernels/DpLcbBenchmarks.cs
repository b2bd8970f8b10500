using BenchmarkDotNet.Attributes;

namespace SimCluster.Benchmarks.Kernels;

/// <summary>Learning from one episode's records and planning the next, averaged over a recorded run, and one checkpoint after it.</summary>
public class DpLcbBenchmarks
{
    private const int Episodes = 2048;

    private static readonly LearnerSettings s_settings = new("dp-lcb");

    private readonly List<Observation[]> _log = [];
    private readonly BinaryWriter _writer = BinaryWriter.Null;
    private ProductLocation _played = null!;
    private LearningTask _task;

    [Params("bimodal", "poisson")]
    public string Demand { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        InventoryProblem problem = Demand == "bimodal" ? Problems.Bimodal : Problems.Seasonal(periods: 12, amplitude: 0.5);
        var setup =
            new ProductLocationSetup(problem, new ModelSampler(problem.Demand), StockGrid.Whole(30), [new("", s_settings)], Episodes);
        double[] demand = new double[Episodes * setup.Periods];
        setup.DrawDemand(new RandomSource(1), 0, demand);
        _task = new LearningTask(problem.Costs, 30, Episodes);
        _played = ProductLocation.Create(setup, new RandomSource(1));
        _played.Play(demand, (_, _, seen) => _log.Add(seen.ToArray()));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Episodes)]
    public int PlainEpisode()
    {
        var learner = new PlainDpLcb(s_settings, _task);
        return _log.Sum(episode => learner.LevelsAfter(episode)[0]);
    }

    [Benchmark(OperationsPerInvoke = Episodes)]
    public int Episode()
    {
        ILearner learner = Learners.Create(s_settings, _task);
        return _log.Sum(episode =>
        {
            learner.Observe(episode);
            learner.Replan();
            return learner.Policy.Levels[0];
        });
    }

    [Benchmark]
    public void Save() => _played.Save(_writer);
}
