using SimCluster.Core.Forecasting;
using SimCluster.Core.Supply;

namespace SimCluster.Core.Tests.Forecasting;

public class ForecastLearnerTests
{
    private static readonly LearnerSettings s_thompson = new("thompson") { Estimator = Estimator.Adaptive };
    private static readonly double[] s_week = [0.6, 0.8, 0.8, 1, 1.2, 1.8, 0.8];

    [Fact]
    public void It_has_a_fraction_of_Thompsons_regret_on_smooth_demand_and_sharing_more_than_halves_that()
    {
        InventoryProblem[] shops = [.. Enumerable.Range(0, 20).Select(shop => Week(3 + (0.3 * shop)))];
        var alone = new ForecastTrial((shop, _) => shops[shop], shops.Length, 104) { WarmUp = 1 };
        double regret = alone.Regrets().Average();

        Assert.InRange(regret, 0, (alone with { Settings = s_thompson }).Regrets().Average() / 2);
        Assert.InRange((alone with { ShareEvery = 1 }).Regrets().Average(), 0, regret / 2);
    }

    [Fact]
    public void Sharing_costs_little_where_shops_have_nothing_in_common()
    {
        var random = new Random(1);
        InventoryProblem[] shops = [.. Enumerable.Range(0, 40).Select(_ => new InventoryProblem(
            DemandModel.NegativeBinomial([.. s_week.Select(_ => 1 + (10 * random.NextDouble()))], Math.Exp(4 * random.NextDouble()), 60),
            InventoryCosts.Constant(7, 1, 3)))];
        var alone = new ForecastTrial((shop, _) => shops[shop], shops.Length, 104) { WarmUp = 1 };

        Assert.InRange((alone with { ShareEvery = 1 }).Regrets().Average(), 0, 1.2 * alone.Regrets().Average());
    }

    [Fact]
    public void It_takes_the_way_out_only_on_demand_that_comes_in_two_sizes()
    {
        Assert.Equal(8, WaysOut(Problems.Bimodal));
        Assert.Equal(0, WaysOut(Problems.Coverage));

        static int WaysOut(InventoryProblem problem)
        {
            int taken = 0;
            (ForecastTrial.Steady(problem, 8, 200) with
            {
                Watch = (learner, _, episode) => taken += episode == 199 && ((ForecastLearner)learner).HasTakenWayOut ? 1 : 0,
            }).Regrets();
            return taken;
        }
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(10)]
    public void A_guess_of_a_tenth_of_the_truth_traps_no_shop(double mean)
    {
        var problem = new InventoryProblem(DemandModel.Poisson([mean], 30), InventoryCosts.Constant(1, 1, 5));
        ForecastTrial trial =
            ForecastTrial.Steady(problem, 50, 400) with { Settings = new("forecast") { Guess = mean / 10 }, WarmUp = 300 };

        Assert.InRange(trial.Regrets().Max(), 0, 0.25 * 100 * problem.Gap([problem.OptimalLevels[0] / 2]));
    }

    [Fact]
    public void It_learns_the_lift_of_announced_promotions()
    {
        InventoryProblem usual = Week(5), promoted = Week(12);
        var deaf = new ForecastTrial((_, episode) => episode % 7 == 3 ? promoted : usual, 10, 104) { WarmUp = 26 };

        Assert.InRange((deaf with { IsPromoted = (_, episode) => episode % 7 == 3 }).Regrets().Average(), 0, deaf.Regrets().Average() / 3);
    }

    [Fact]
    public void It_expects_the_same_weeks_to_be_high_a_year_later()
    {
        InventoryProblem usual = Week(5), high = Week(10);
        double[] gapsByYear = new double[3];
        new ForecastTrial((_, episode) => episode % 52 is 10 or 23 or 41 ? high : usual, 20, 156)
        {
            ShareEvery = 1,
            Watch = (learner, problem, episode) => gapsByYear[episode / 52] += problem == high ? problem.Gap(learner.Policy) : 0,
        }.Regrets();

        Assert.InRange(gapsByYear[1], 0, 0.7 * gapsByYear[0]);
        Assert.InRange(gapsByYear[2], 0, 0.2 * gapsByYear[0]);
    }

    [Fact]
    public void It_follows_a_shift()
    {
        InventoryProblem before = Week(4), after = Week(9);
        var trial = new ForecastTrial((_, episode) => episode < 60 ? before : after, 20, 100) { WarmUp = 70 };

        Assert.InRange(trial.Regrets().Average(), 0, 0.1 * 30 * after.Gap(before.OptimalLevels));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(200)]
    public void With_no_guess_and_no_ceiling_it_starts_small_and_soon_holds_the_right_stock(double mean)
    {
        var random = new Random(1);
        var task = new LearningTask(InventoryCosts.Constant(7, 1, 3), 4000, 8) { HasNoStatedCeiling = true };
        var learner = new ForecastLearner(new("forecast"), task);
        List<int> levels = [];
        for (int episode = 0; episode < 12; episode++)
        {
            learner.Replan();
            levels.Add(learner.Policy.Levels[0]);
            learner.Observe([.. learner.Policy.Levels.ToArray().Select(level =>
                new Observation(level, Math.Min(level, MathNet.Numerics.Distributions.Poisson.Sample(random, mean))))]);
        }

        Assert.InRange(levels[0], 1, 3);
        Assert.InRange(levels[^1], mean, (1.25 * mean) + 1);
    }

    [Fact]
    public void Its_80_percent_intervals_hold_80_percent_of_demand()
    {
        double covered = 0, forecasts = 0;
        (ForecastTrial.Steady(Week(6), 20, 60) with { Watch = Check }).Regrets();

        Assert.InRange(covered / forecasts, 0.75, 0.85);

        // Demand is a whole number, so a value on the edge of an interval counts for the share of it that lies inside.
        void Check(ILearner learner, InventoryProblem problem, int episode)
        {
            CdfTable model = ((IHoldsModel)learner).Predict(new(episode, Explores: false), new ModelBuffer());
            for (int period = 0; period < 7 && episode > 0; period++, forecasts++)
            {
                for (int demand = 0; demand < model.MaxStock; demand++)
                {
                    double below = demand == 0 ? 0 : model.Row(period)[demand - 1], atMost = model.Row(period)[demand];
                    double chance = problem.Demand.ProbabilityAtMost(period, demand) - problem.Demand.ProbabilityAtMost(period, demand - 1);
                    covered += atMost > below ? chance * Math.Max(Math.Min(atMost, 0.9) - Math.Max(below, 0.1), 0) / (atMost - below) : 0;
                }
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void Saving_and_loading_change_nothing(int shareEvery)
    {
        InventoryProblem smooth = Problems.Seasonal(12, 0.3);
        var trial = new ForecastTrial((shop, _) => shop == 0 ? Problems.Bimodal : smooth, 3, 120)
        {
            ShareEvery = shareEvery,
            IsPromoted = (shop, episode) => (shop + episode) % 9 == 0,
            Settings = new("forecast") { Guess = 8 },
        };

        Assert.Equal(trial.Regrets(), (trial with { Restores = true }).Regrets());
    }

    [Fact]
    public void Any_records_give_a_model_that_is_a_distribution()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 60; trial++)
        {
            int periods = Pick(1, 2, 7), maxStock = Pick(1, 30, 4096);
            var task = new LearningTask(InventoryCosts.Constant(periods, 1, 3), maxStock, 100)
            {
                Supply = Pick(null, new SupplyTerms { LeadTime = 3 }),
                EpisodesPerYear = Pick<double?>(null, 0.5, 2, 12, 365.25),
            };
            LearnerSettings settings = new("forecast") { Guess = Pick<double?>(null, 1e-6, maxStock) };
            ForecastLearner[] pool = [new(settings, task), new(settings, task)];
            for (int episode = 0, most = 0; episode < 5000; episode += Pick(1, 1, 1, 1, 1, 500))
            {
                double[] sums = new double[pool[0].SummaryLength];
                foreach (ForecastLearner learner in pool)
                {
                    most = Pick(most, most, most, 0, 1, maxStock);
                    learner.Announce(episode, [Pick(false, false, true)]);
                    learner.Replan();
                    CdfTable model = learner.Predict(new(episode, Explores: true), new ModelBuffer());
                    Assert.DoesNotContain(model.Values[..(model.Rows * maxStock)], chance => chance is not (>= 0 and <= 1.000001));

                    learner.Observe([.. Enumerable.Range(0, periods)
                        .Select(_ => Pick(Observation.Missing, new(most, most), new(most, random.Next(most))))]);
                    learner.AddSummary(sums);
                }

                Assert.All(sums, sum => Assert.True(double.IsFinite(sum)));
                Array.ForEach(trial % 2 == 0 ? pool : [], learner => learner.Borrow(sums));
            }
        }

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }

    private static InventoryProblem Week(double mean) =>
        new(DemandModel.NegativeBinomial([.. s_week.Select(factor => factor * mean)], 10, 60), InventoryCosts.Constant(7, 1, 3));
}
