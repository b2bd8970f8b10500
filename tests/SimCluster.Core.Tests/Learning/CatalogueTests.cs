namespace SimCluster.Core.Tests.Learning;

/// <summary>What every learner promises. One that is added to the catalogue is tested here with no further work.</summary>
public class CatalogueTests
{
    public static TheoryData<string, Estimator, bool> Variants()
    {
        TheoryData<string, Estimator, bool> variants = [];
        foreach (LearnerKind kind in LearnerCatalog.BuiltIn.Kinds)
        {
            foreach (Estimator estimator in Enum.GetValues<Estimator>().Where(kind.Takes))
            {
                foreach (LearnerTraits mode in new[] { LearnerTraits.Online, LearnerTraits.Offline }.Where(kind.Has))
                {
                    variants.Add(kind.Name, estimator, mode == LearnerTraits.Offline);
                }
            }
        }

        return variants;
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Saving_and_loading_at_any_episode_changes_nothing(string algorithm, Estimator estimator, bool offline) =>
        Assert.All(Enumerable.Range(0, 12), seed =>
        {
            const int Episodes = 150;
            ProductLocationSetup setup = SetupOf(Problems.Random(seed), algorithm, estimator, offline, Episodes);
            setup = setup with { Opening = new OpeningStock(0, CarriesOver: seed % 3 == 0) };
            ProductLocation straight = ProductLocations.Start(setup, seed).Advance(seed, Episodes),
            interrupted = ProductLocations.Start(setup, seed);
            for (int step = 0; interrupted.EpisodesPlayed < Episodes; step++)
            {
                byte[] saved =
                    ProductLocations.Saved(interrupted.Advance(seed, Math.Min(step, Episodes - interrupted.EpisodesPlayed)).Save);
                interrupted = ProductLocations.Start(setup, seed);
                ProductLocations.Restore(interrupted.Load, saved);
            }

            Assert.Equal(straight.Read(0), interrupted.Read(0));
            Assert.Equal(straight.PolicyOf(0).Levels, interrupted.PolicyOf(0).Levels);
            Assert.Equal(ProductLocations.Saved(straight.Save), ProductLocations.Saved(interrupted.Save));
        });

    [Fact]
    public void A_product_location_that_rests_between_ticks_ends_as_one_that_stays_awake()
    {
        ProductLocationSetup setup = SetupOf(Problems.Coverage, "dp-lcb", Estimator.PeriodWise, offline: false, 200);
        var kept = new KeptProductLocation(setup, new RandomSource(1));
        for (int tick = 0; tick < 4; tick++)
        {
            kept.Wake().Advance(seed: 1, episodes: 50);
            kept.Rest();
        }

        ProductLocation awake = ProductLocations.Start(setup, seed: 1).Advance(seed: 1, episodes: 200);
        Assert.Equal(ProductLocations.Saved(awake.Save), kept.Saved().ToArray());
        Assert.Equal(awake.Read(0), kept.Peek().Read(0));
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void State_does_not_grow_with_the_episodes(string algorithm, Estimator estimator, bool offline)
    {
        var problem = new InventoryProblem(DemandModel.Poisson([2, 3], 5), InventoryCosts.Constant(2, 1, 3));
        ProductLocation productLocation = ProductLocations.Start(SetupOf(problem, algorithm, estimator, offline, 5500), seed: 1);
        int early = ProductLocations.Saved(productLocation.Advance(1, 500).Save).Length;

        // Larger counts take a byte more each.
        Assert.InRange(ProductLocations.Saved(productLocation.Advance(1, 5000).Save).Length, 0, 2 * early);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Episodes_without_records_teach_nothing(string algorithm, Estimator estimator, bool offline)
    {
        ProductLocationSetup setup = SetupOf(Problems.Coverage, algorithm, estimator, offline, 100);

        // A forecast grows less sure while time passes, so for it a blank episode must only equal one that was skipped.
        bool keepsTime = setup.Learners[0].Kind.Has(LearnerTraits.Forecasts);
        ILearner plain = setup.CreateLearner(0, default), withBlanks = setup.CreateLearner(0, default);
        Observation[] blank = [.. Enumerable.Repeat(Observation.Missing, setup.Periods)];
        ProductLocations.Start(setup, seed: 1).Advance(1, 100, (_, episode, seen) =>
        {
            plain.Observe(seen);
            plain.Replan();
            plain.Begin(2 * (episode + 1));
            withBlanks.Observe(seen);
            withBlanks.Replan();
            withBlanks.Observe(blank);
            Assert.Equal(keepsTime && plain.Replan(), withBlanks.Replan());
            Assert.Equal(plain.Policy.Levels, withBlanks.Policy.Levels);
        });
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_smallest_sizes_zero_costs_and_no_demand_all_work(string algorithm, Estimator estimator, bool offline)
    {
        var edges =
            from periods in new[] { 1, 3 }
            from weights in new double[][] { [1, 1], [1, 0], [0, 1], [1, 0, 0, 0, 0, 0] }
            from costs in new[] { (1, 3), (0, 3), (1, 0), (0, 0) }
            from episodes in new[] { 1, 20 }
            select (periods, weights, costs, episodes);
        Assert.All(edges, edge =>
        {
            var problem = new InventoryProblem(
                DemandModel.FromWeights([.. Enumerable.Repeat(edge.weights, edge.periods)]),
                InventoryCosts.Constant(edge.periods, edge.costs.Item1, edge.costs.Item2));
            ProductLocation productLocation =
                ProductLocations.Start(SetupOf(problem, algorithm, estimator, offline, edge.episodes), 1).Advance(1, edge.episodes);
            double largestGap = edge.periods * problem.Demand.MaxStock * problem.Costs.LargestSum;
            Assert.InRange(productLocation.Read(0).Score.Gap, 0, largestGap);
            Assert.InRange(productLocation.Read(0).Score.Regret, 0, edge.episodes * largestGap);
            Assert.All(productLocation.PolicyOf(0).Levels.ToArray(), level => Assert.InRange(level, 0, problem.Demand.MaxStock));
        });
    }

    [Fact]
    public void Every_learner_but_the_yardsticks_opens_with_the_largest_stock() => Assert.All(
        LearnerCatalog.BuiltIn.Kinds.Where(
            kind => kind.Has(LearnerTraits.Online) && !kind.Has(LearnerTraits.GivenLevels | LearnerTraits.OptimalLevels)),
        kind => Assert.Equal([9, 9], Learners.Create(new(kind.Name), new(InventoryCosts.Constant(2, 1, 3), 9, 10)).Policy.Levels));

    [Fact]
    public void An_unknown_algorithm_is_refused_with_the_known_ones() => Assert.Contains(
        "dp-lcb, dp-ucb", Assert.Throws<ArgumentException>(() => Learners.Create(new("dp"), new(Problems.Coverage.Costs, 30, 1))).Message);

    [Fact]
    public void Settings_out_of_range_are_refused() => Assert.All<LearnerSettings>(
        [
            new("dp-lcb") { Delta = 0 }, new("dp-lcb") { Confidence = new(double.NaN, 1) }, new("gradient") { Gamma = -1 },
            new("dp-lcb") { Estimator = Estimator.Adaptive }, new("fixed"), new("sail"),
        ],
        settings => Assert.Throws<ArgumentException>(() => Learners.Create(settings, new(Problems.Coverage.Costs, MaxStock: 1000, 1))));

    private static ProductLocationSetup SetupOf(InventoryProblem problem, string algorithm, Estimator estimator, bool offline, int episodes)
    {
        // Narrow bounds, so that the cautious learners move within a short run.
        var settings = new LearnerSettings(algorithm)
        {
            Estimator = estimator,
            Confidence = new(0.3, 0.3),
            Levels = Problems.RandomLevels(problem, new Random(1)),
        };
        LoggingPolicy? logging = offline ? LoggingPolicy.Uniform(problem, problem.Demand.MaxStock) : null;
        return ProductLocations.Setup(problem, settings, episodes) with { Logging = logging };
    }
}
