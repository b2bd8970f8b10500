using System.Text.Json;

namespace SimCluster.Core.Tests.Simulation;

public class OfflineProductLocationTests
{
    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private static readonly OfflineCase[] Cases = JsonSerializer.Deserialize<OfflineCase[]>(
        File.ReadAllText(Repository.PathOf("tests/SimCluster.Core.Tests/Cases/offline.json")), SnakeCase)!;

    private static readonly NamedLearner[] Fitted =
    [
        new("period-wise", new LearnerSettings("dp-ucb")),
        new("aggregated", new LearnerSettings("dp-ucb") { Estimator = Estimator.Aggregated }),
        new("greedy", new LearnerSettings("greedy")),
    ];

    public static TheoryData<int> CaseNumbers => [.. Enumerable.Range(0, Cases.Length)];

    [Theory]
    [MemberData(nameof(CaseNumbers))]
    public void Dp_ucb_and_greedy_fit_the_reference_levels(int number)
    {
        OfflineCase known = Cases[number];
        var task = new LearningTask(known.Solve().Costs, known.MaxStock, known.Log.Length) { IsOffline = true };
        Fit[] fits = [.. known.Fits.Where(fit => fit.Algorithm is "dp-ucb" or "greedy")];
        Assert.Equal(4, fits.Length);
        foreach (Fit fit in fits)
        {
            Estimator estimator = fit.Estimator == "aggregated" ? Estimator.Aggregated : Estimator.PeriodWise;
            ILearner learner = Learners.Create(new LearnerSettings(fit.Algorithm) { Estimator = estimator }, task);

            Array.ForEach(known.Episodes, episode => learner.Observe(episode));
            learner.Replan();

            Assert.Equal(fit.Levels, learner.Policy.Levels.ToArray());
        }
    }

    [Theory]
    [MemberData(nameof(CaseNumbers))]
    public void The_effective_sample_size_is_the_reference_one(int number)
    {
        OfflineCase known = Cases[number];
        var history = new CensoredHistory(known.Masses.Length, known.MaxStock);
        Array.ForEach(known.Episodes, episode => history.Add(episode));

        double size = Coverage.EffectiveSampleSize(LoggingPolicy.Uniform(known.Solve(), 0).OptimalStockAbove, history);

        Assert.Equal(known.EffectiveSampleSize ?? double.PositiveInfinity, size, 1e-9);
    }

    [Fact]
    public void Each_learner_gets_the_effective_sample_size_of_its_estimator_and_of_the_log_that_was_played()
    {
        var random = new Random(8);
        for (int trial = 0; trial < 50; trial++)
        {
            var small = SmallProblem.Draw(random);
            ProductLocationSetup setup =
                SetupOf(small) with { Logging = LoggingPolicy.Uniform(small.Problem, random.Next(small.MaxStock + 1)) };
            List<Observation[]> log = [];

            ProductLocation productLocation = Played(setup, 40, (_, _, seen) => log.Add([.. seen]));

            Assert.Equal(
                PlainSize(small, [.. small.Problem.OptimalLevels], log, pooled: false), productLocation.Read(0).EffectiveSampleSize, 1e-7);
            Assert.Equal(
                PlainSize(small, [.. small.Problem.OptimalLevels], log, pooled: true), productLocation.Read(1).EffectiveSampleSize, 1e-7);
        }
    }

    [Fact]
    public void Online_the_effective_sample_size_is_weighted_by_the_learners_own_levels()
    {
        var random = new Random(9);
        for (int trial = 0; trial < 30; trial++)
        {
            var small = SmallProblem.Draw(random);
            List<Observation[]> log = [];

            ProductLocation productLocation = Played(
                SetupOf(small) with { Learners = [new("dp-lcb", new("dp-lcb"))] }, 200, (_, _, seen) => log.Add([.. seen]));

            Assert.Equal(PlainSize(small, [.. productLocation.PolicyOf(0).Levels], log, pooled: false),
                productLocation.EffectiveSampleSize(0), 1e-7);
        }
    }

    [Fact]
    public void A_study_that_is_read_saved_and_restored_on_the_way_ends_the_same()
    {
        var random = new Random(10);
        for (int trial = 0; trial < 30; trial++)
        {
            var small = SmallProblem.Draw(random);
            var logging = LoggingPolicy.Uniform(small.Problem, small.MaxStock);
            ProductLocationSetup setup = SetupOf(small) with { Logging = logging, Opening = new(0, CarriesOver: true) };
            ProductLocation whole = Played(setup, 300), stopped = Played(setup, 77), restored = Played(setup, 0);
            stopped.Read(0);
            using var state = new MemoryStream();
            stopped.Save(new BinaryWriter(state));

            restored.Load(new BinaryReader(new MemoryStream(state.ToArray())));
            Play(restored, 223);

            Assert.All(Fitted, (_, learner) => Assert.Equal(whole.Read(learner), restored.Read(learner)));
        }
    }

    private static ProductLocationSetup SetupOf(SmallProblem small) =>
        new(small.Problem, new ModelSampler(small.Problem.Demand), StockGrid.Whole(small.MaxStock), Fitted, 300);

    private static ProductLocation Played(ProductLocationSetup setup, int episodes, EpisodeListener? listener = null)
    {
        var productLocation = ProductLocation.Create(setup, new RandomSource(1));
        Play(productLocation, episodes, listener);
        return productLocation;
    }

    private static void Play(ProductLocation productLocation, int episodes, EpisodeListener? listener = null)
    {
        double[] demand = new double[episodes * productLocation.Setup.Periods];
        productLocation.Setup.DrawDemand(new RandomSource(1), productLocation.EpisodesPlayed, demand);
        productLocation.Play(demand, listener);
    }

    private static double PlainSize(SmallProblem small, int[] levels, List<Observation[]> log, bool pooled)
    {
        int Revealing(int period, int level) =>
            log.SelectMany(episode => pooled ? episode : [episode[period]]).Count(record => record.Stock > level);
        return 1 / small.StockAbove((period, target) => target == levels[period] ? 1 : 0)
            .Select((chance, i) => chance / Math.Max(1, Revealing(i / small.MaxStock, i % small.MaxStock))).Average();
    }

    private sealed record Fit(string Algorithm, string Estimator, int[] Levels);

    private sealed record OfflineCase(
        int MaxStock, double[] Holding, double[] LostSale, double[][] Masses, int[][][] Log, double? EffectiveSampleSize, Fit[] Fits)
    {
        public InventoryProblem Solve() => new(DemandModel.FromWeights(Masses), new InventoryCosts(Holding, LostSale));

        public Observation[][] Episodes => [.. Log.Select(episode => episode.Select(pair => new Observation(pair[0], pair[1])).ToArray())];
    }
}
