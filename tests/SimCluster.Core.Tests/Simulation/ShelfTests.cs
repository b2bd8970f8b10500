namespace SimCluster.Core.Tests.Simulation;

public class ShelfTests
{
    private readonly Observation[] _seen = new Observation[3];
    private PaperShelf _shelf;
    private Score _score;

    [Fact]
    public void Leftovers_carry_on_and_selling_the_last_unit_is_a_stock_out()
    {
        Play([5, 1, 4], [2, 3, 6]);
        Assert.Equal([new(5, 2), new(3, 3), new(4, 4)], _seen);
        Assert.Equal((3 + 0 + 6, 11, 9, 2, 3), (_score.RealisedCost, _score.Demand, _score.Sales, _score.StockOuts, _score.Periods));
    }

    [Fact]
    public void A_period_with_no_record_costs_nothing_and_leaves_the_stock()
    {
        Assert.True(Play([5, 9, 0], [2, double.NaN, 1]));
        Assert.Equal([new(5, 2), Observation.Missing, new(3, 1)], _seen);
        Assert.Equal((3 + 2, 2), (_score.RealisedCost, _score.Periods));
        Assert.False(Play([5, 9, 0], [double.NaN, double.NaN, double.NaN]));
    }

    [Fact]
    public void Fractions_are_paid_for_as_they_are_and_seen_rounded_up()
    {
        Play([5, 0, 0], [1.5, 0.25, 3]);
        Assert.Equal([new(5, 2), new(3, 1), new(2, 2)], _seen);
        Assert.Equal(3.5 + 3.25 + 0.25, _score.RealisedCost);
    }

    [Theory]
    [InlineData(0, false, 1)]
    [InlineData(4, false, 4)]
    [InlineData(0, true, 6)]
    public void An_episode_opens_with_the_given_stock_or_the_last_ones(double steps, bool carriesOver, int stock)
    {
        Play([1, 1, 7], [1, 1, 1]);
        Play([1, 1, 7], [1, 1, 1], new OpeningStock(steps, carriesOver));
        Assert.Equal(stock, _seen[0].Stock);
    }

    [Fact]
    public void Realised_cost_averages_to_the_expected_cost()
    {
        const int Episodes = 50_000;
        InventoryProblem problem = Problems.Coverage;
        int[] levels = [25, 10, 20, 2, 7, 12];
        ILearner learner = Learners.Create(new("fixed") { Levels = levels }, new(problem.Costs, 30, Episodes));
        Outcome outcome = Simulator.Run(problem, learner, Episodes, seed: 1);
        Assert.Equal(problem.ExpectedCost(levels), outcome.RealisedCost / Episodes, 0.25);
        Assert.Equal(problem.Gap(levels), outcome.Regret / Episodes, 1e-9);
    }

    [Fact]
    public void Playing_periods_side_by_side_gives_the_bits_of_playing_them_in_turn()
    {
        int sideBySide = 0;
        for (int seed = 0; seed < 2000; seed++)
        {
            var random = new Random(seed);
            int periods = random.Next(1, 20);
            var policy = new Policy(periods, 0);
            policy.SetLevels([.. Enumerable.Range(0, periods).Select(_ => random.Next(8, 12))]);
            InventoryCosts costs = seed % 2 == 0 ? InventoryCosts.Constant(periods, 2, 7) : new(Fractions(), Fractions());
            var opening = new OpeningStock(random.NextDouble() * 11, CarriesOver: seed % 3 == 0);
            (PaperShelf quick, PaperShelf plain, Score quickScore, Score plainScore) = (default, default, default, default);
            Observation[] quickSeen = new Observation[periods], plainSeen = new Observation[periods];
            for (int episode = 0; episode < 3; episode++)
            {
                double[] demand = [.. Enumerable.Range(0, periods).Select(_ => Demand())];
                Score ignored = default;
                sideBySide += ToppedUpEpisode.TryPlay(policy, costs, 0, demand, quickSeen, ref ignored, out _) ? 1 : 0;
                quick.Play(policy, costs, opening, demand, quickSeen, ref quickScore);
                plain.PlayInTurn(policy, costs, opening, demand, plainSeen, ref plainScore);
                Assert.Equal(plainSeen, quickSeen);
                Assert.Equal((plain, plainScore), (quick, quickScore));
            }

            double[] Fractions() => [.. Enumerable.Range(0, periods).Select(_ => random.NextDouble())];

            double Demand() => random.Next(100) switch { 0 => double.NaN, 1 => 2.5, _ => random.Next(15) };
        }

        Assert.InRange(sideBySide, 1500, 5000);
    }

    private bool Play(int[] levels, double[] demand, OpeningStock opening = default)
    {
        var policy = new Policy(3, 0);
        policy.SetLevels(levels);
        return _shelf.Play(policy, InventoryCosts.Constant(3, 1, 3), opening, demand, _seen, ref _score);
    }
}
