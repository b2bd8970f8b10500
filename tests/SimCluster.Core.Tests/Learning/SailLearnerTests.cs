namespace SimCluster.Core.Tests.Learning;

public class SailLearnerTests
{
    [Theory]
    [InlineData(Estimator.PeriodWise)]
    [InlineData(Estimator.Aggregated)]
    public void The_table_is_the_one_that_lists_of_samples_give(Estimator estimator)
    {
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            var small = SmallProblem.Draw(random, mostStock: 12);
            Observation[][] log = [.. Enumerable.Range(0, random.Next(1, 40)).Select(_ => small.DrawRecords(random))];
            SailLearner learner = Fit(small, estimator, log);

            Assert.Equal(PlainTable(small, estimator, log), TableOf(learner.Policy, small));
        }
    }

    [Fact]
    public void With_a_long_log_that_covers_every_level_it_is_nearly_optimal()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 10; trial++)
        {
            var small = SmallProblem.Draw(random);
            Observation[][] log = [.. Enumerable.Range(0, 10_000).Select(_ => small.DrawRecords(random, leastStock: small.MaxStock))];

            Assert.InRange(small.Problem.Gap(Fit(small, Estimator.PeriodWise, log).Policy), 0, 0.002 * small.Problem.OptimalCost);
        }
    }

    [Fact]
    public void It_orders_nothing_above_the_most_stock_on_record()
    {
        var small = new SmallProblem([[0, 0, 0, 0, 1]], InventoryCosts.Constant(1, 1, 3));

        Assert.Equal([2, 2, 2, 3, 4], TableOf(Fit(small, Estimator.PeriodWise, [[new(2, 2)], [new(1, 1)]]).Policy, small));
    }

    [Theory]
    [InlineData(false, 10)]
    [InlineData(true, 0)]
    public void A_period_with_no_record_stocks_the_most_online_and_nothing_offline(bool isOffline, int level)
    {
        var task = new LearningTask(InventoryCosts.Constant(2, 1, 3), 10, 1) { IsOffline = isOffline };
        var learner = new SailLearner(new LearnerSettings("sail"), task);

        learner.Observe([Observation.Missing, new Observation(Stock: 14, Sales: 4)]);
        learner.Replan();

        Assert.Equal([level, 4], learner.Policy.Levels.ToArray());
    }

    [Fact]
    public void A_restored_learner_goes_on_exactly_as_the_original()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 50; trial++)
        {
            var small = SmallProblem.Draw(random);
            Observation[][] log = [.. Enumerable.Range(0, 30).Select(_ => small.DrawRecords(random))];
            SailLearner whole = Fit(small, Estimator.PeriodWise, log), restored = Fit(small, Estimator.PeriodWise, []);

            restored.Load(new BinaryReader(new MemoryStream(StateOf(Fit(small, Estimator.PeriodWise, log[..7])))));
            Array.ForEach(log[7..], episode => restored.Observe(episode));
            restored.Replan();

            Assert.Equal(StateOf(whole), StateOf(restored));
            Assert.Equal(TableOf(whole.Policy, small), TableOf(restored.Policy, small));
        }
    }

    [Fact]
    public void Online_one_low_first_episode_traps_it_for_good()
    {
        var problem = new InventoryProblem(DemandModel.FromWeights([[0, 0.65, 0, 0.35, 0]]), InventoryCosts.Constant(1, 1, 3));
        var learner = new SailLearner(new LearnerSettings("sail-ce"), new LearningTask(problem.Costs, 4, 200));
        learner.Observe([new Observation(Stock: 4, Sales: 1)]);
        learner.Replan();

        // Stocking 1 rather than 3 loses 2 x (0.35 x 3 - 0.65) in each episode.
        Assert.Equal(200 * 0.8, SimCluster.Core.Simulation.Simulator.Run(problem, learner, 200, seed: 1).Regret, 1e-9);
    }

    private static SailLearner Fit(SmallProblem small, Estimator estimator, Observation[][] log)
    {
        var task = new LearningTask(small.Costs, small.MaxStock, 1) { IsOffline = true };
        var learner = new SailLearner(new LearnerSettings("sail") { Estimator = estimator }, task);
        Array.ForEach(log, episode => learner.Observe(episode));
        learner.Replan();
        return learner;
    }

    private static byte[] StateOf(SailLearner learner)
    {
        using var bytes = new MemoryStream();
        learner.Save(new BinaryWriter(bytes));
        return bytes.ToArray();
    }

    private static int[] TableOf(Policy policy, SmallProblem small) => [.. Enumerable.Range(0, small.Periods)
        .SelectMany(t => Enumerable.Range(0, small.MaxStock + 1).Select(x => policy.OrderUpTo(t, x)))];

    /// <summary>The reconstruction as the docs describe it, on the samples themselves.</summary>
    private static int[] PlainTable(SmallProblem small, Estimator estimator, Observation[][] log)
    {
        List<int> table = [];
        double logTerm = Math.Log(2 * small.MaxStock * small.Periods / 0.05);
        double[] reference = new double[small.MaxStock + 1], value = new double[small.MaxStock + 1];
        for (int t = small.Periods - 1; t >= 0; t--)
        {
            Observation[] Half(int parity) => [.. log.Where((_, i) => i % 2 == parity)
                .SelectMany(episode => estimator == Estimator.Aggregated ? episode : [episode[t]])];
            Observation[] first = Half(0), second = Half(1), all = [.. first, .. second];
            double holding = small.Costs.Holding[t], lostSale = small.Costs.LostSale[t];

            double Mean(Observation[] records, int stock, Func<int, double> ofLeftOver) =>
                (records.Any(record => record.Stock >= stock) ? records : all)
                .Where(record => record.Stock >= stock).Average(record => ofLeftOver(stock - Math.Min(record.Sales, stock)));
            double Anchor(Observation[] records, int stock) =>
                Mean(records, stock, left => (holding * left) - (lostSale * (stock - left)) + reference[left])
                + ((holding + lostSale) * small.MaxStock * Math.Sqrt(logTerm / (2 * records.Length)));

            int boundary = all.Max(record => record.Stock);
            int[] stocks = [.. Enumerable.Range(0, small.MaxStock + 1).Select(stock => Math.Min(stock, boundary))];
            double[] rough = [.. stocks.Select(stock => Anchor(first, stock))];
            double[] fine = [.. stocks.Select(stock => Anchor(all, stock) + Mean(second, stock, left => value[left] - reference[left]))];

            reference = [.. rough.Select((_, opening) => rough[opening..].Min())];
            value = [.. fine.Select((_, opening) => Math.Min(reference[opening], fine[opening..].Min()))];
            table.InsertRange(0, value.Select((least, opening) =>
                Array.FindIndex(fine[opening..].Min() <= least + 1e-9 ? fine : rough, opening, cost => cost <= least + 1e-9)));
        }

        return [.. table];
    }
}
