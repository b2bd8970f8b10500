namespace SimCluster.Grains.Tests;

public class SharingTests(GrainCluster cluster) : IClassFixture<GrainCluster>
{
    private const string Stores = """
        episodes: 40
        periods: 3
        max_stock: 14
        fleet: {products: 2, locations: 9}
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: {uniform: [3, 6]}, season: {amplitude: 0.4} }
        learners: [{name: shared, algorithm: dp-lcb, share: product}]
        """;

    [Theory]
    [InlineData("learners.shared.share=product")]
    [InlineData("learners.shared.share=fleet", "learners.shared.confidence=tight")]
    [InlineData("learners.shared.share_every=3", "learners.shared.estimator=aggregated")]
    [InlineData("fleet={products: 1, locations: 300}", "episodes=8", "learners.shared.share_every=2")]
    public async Task Pooled_dp_lcb_equals_a_plain_loop_over_pooled_counts(params string[] changes)
    {
        RunPlan plan = Plans.Read(Stores, changes);
        LearnerSettings settings = plan.Cells[0].Learners[0].Settings;
        (double Regret, int[] Levels)[] expected =
        [
            .. plan.ProductLocations().GroupBy(member => settings.Share == Sharing.Fleet ? "" : member.Key.Product)
                .SelectMany(pool => PlayPlainly([.. pool], settings)),
        ];

        LearnerResult[] played = [.. (await cluster.Play(plan)).ProductLocations.Select(ended => ended.Learners[0])];

        Assert.Equal(expected.Select(one => one.Levels), played.Select(one => one.Levels));
        Assert.All(expected.Zip(played), pair => Assert.Equal(pair.First.Regret, pair.Second.Score.Regret, 1e-9));
        Assert.Contains(played, one => one.Levels.Max() < 14);
    }

    [Theory]
    [InlineData("greedy")]
    [InlineData("kaplan-meier, estimator: adaptive")]
    [InlineData("thompson, estimator: adaptive")]
    [InlineData("thompson, estimator: aggregated")]
    public async Task A_store_that_shares_with_nobody_learns_as_if_alone(string learner)
    {
        RunPlan Plan(string share) => Plans.Read(Stores, "fleet.locations=1", $"learners=[{{algorithm: {learner}, share: {share}}}]");

        Assert.Equal(Learned(RunOutcome.PlayedDirectly(Plan("none"))), Learned((await cluster.Play(Plan("product"))).ProductLocations));

        static IEnumerable<(Score, string)> Learned(ProductLocationResult[] all) =>
            all.Select(ended => ended.Learners[0]).Select(one => (one.Score, string.Join(' ', one.Levels.Concat(one.SettledLevels))));
    }

    [Fact]
    public async Task Ticks_and_waves_change_no_bit_of_a_product_that_spans_shards()
    {
        RunPlan Plan(string clock) => RunPlanner.Parse(TestScenarios.Retail(12, clock, storesOfLargest: 270));
        RunOutcome whole = await cluster.Play(Plan("{episodes_per_tick: 12}"));

        Assert.Contains(Plan("{}").Stored.Cells[0].Pools, pool => pool.Key.Product >= 0);
        Assert.True(whole.IsBitForBit(await cluster.Play(Plan("{episodes_per_tick: 1}"))));
        Assert.True(whole.IsBitForBit(await cluster.Play(Plan("{}"), new WaveState(ShardsAtOnce: 1, Microseconds: 0))));
    }

    [Fact]
    public async Task Adding_a_product_changes_no_other_products_results()
    {
        ProductLocationResult[] two = (await cluster.Play(Plans.Read(Stores))).ProductLocations;
        ProductLocationResult[] many = (await cluster.Play(Plans.Read(Stores, "fleet.products=40"))).ProductLocations;

        Assert.Equal(RunOutcome.Packed(two), RunOutcome.Packed(many[..two.Length]));
    }

    [Fact]
    public async Task A_curves_gaps_are_those_after_sharing_so_they_add_up_to_its_regret()
    {
        CurvePoint[] curve = [.. (await cluster.Play(Plans.Read(Stores, "learners.shared.share=fleet", "warm_up=1"))).Curves];

        Assert.Equal(curve[..^1].Sum(point => point.MeanGap), curve[^1].Headline.Mean, 1e-9);
    }

    [Fact]
    public async Task A_shard_that_needs_totals_which_are_no_longer_kept_makes_its_crew_replay()
    {
        string[] changes = ["learners.shared.share=fleet", "episodes=90", "fleet={products: 3, locations: 1}"];
        RunPlan paced = Plans.Read(Stores, [.. changes, "clock={episodes_per_tick: 80, tick_interval: 1500ms}"]);
        (RunClient client, string run) = await cluster.Start(paced);
        await GrainCluster.Reaches(client, 80);
        await cluster.Silos.Client.GetGrain<IShardGrain>(1, run).Restart();

        RunOutcome disturbed = await RunOutcome.Collect(client, paced);

        Assert.Equal(3 * 80, disturbed.Progress.Load.ReplayedEpisodes, tolerance: 3.0);
        Assert.True(disturbed.IsBitForBit(await cluster.Play(Plans.Read(Stores, changes))));
    }

    /// <summary>Each store counts its own records, and the others' up to the last sharing episode, afresh after every episode.</summary>
    private static IEnumerable<(double, int[])> PlayPlainly(PlannedProductLocation[] stores, LearnerSettings settings)
    {
        ProductLocationSetup first = stores[0].Setup;
        var task = new LearningTask(first.Problem.Costs, first.Grid.Steps, first.Episodes);
        int rows = task.RowsFor(settings.Estimator);
        List<Observation[]>[] records = [.. stores.Select(_ => new List<Observation[]>())];
        CdfTable[] models = [.. stores.Select(_ => new CdfTable(rows, task.MaxStock))];
        int[][] levels = [.. stores.Select(_ => Enumerable.Repeat(task.MaxStock, task.Periods).ToArray())];
        double[] regrets = new double[stores.Length], demand = new double[task.Periods];
        for (int episode = 0; episode < first.Episodes; episode++)
        {
            foreach ((int store, PlannedProductLocation planned) in stores.Index())
            {
                planned.Setup.DrawDemand(planned.Random, episode, demand);
                regrets[store] += planned.Setup.Problem.Gap(levels[store]);
                records[store].Add(Sell(levels[store], demand));
            }

            int shared = (episode + 1) / settings.ShareEvery * settings.ShareEvery;
            for (int store = 0; store < stores.Length; store++)
            {
                (var history, var bound) = (new CensoredHistory(rows, task.MaxStock), new CdfTable(rows, task.MaxStock));
                records.SelectMany((own, other) => other == store ? own : own.Take(shared)).ToList().ForEach(seen => history.Add(seen));
                ConfidenceBound.Online(settings, task).Lower(history, bound);
                models[store].Values.Zip(bound.Values, Math.Max).ToArray().CopyTo(models[store].Values, 0);
                levels[store] = PlainSolver.Solve(models[store], task.Costs).Levels;
            }
        }

        return regrets.Zip(levels);
    }

    private static Observation[] Sell(int[] levels, double[] demand)
    {
        int left = 0;
        return
        [
            .. levels.Zip(demand, (level, wanted) =>
            {
                var seen = new Observation(Math.Max(left, level), (int)Math.Min(Math.Max(left, level), wanted));
                left = seen.Stock - seen.Sales;
                return seen;
            }),
        ];
    }
}
