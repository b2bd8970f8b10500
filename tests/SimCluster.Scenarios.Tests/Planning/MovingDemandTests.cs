using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Planning;

public class MovingDemandTests
{
    private const string Moving = """
        episodes: 30
        periods: 3
        max_stock: 25
        fleet: {products: 2, locations: 2}
        costs: {holding: 1, lost_sale: 3}
        demand:
          type: poisson
          mean: 5
          season: {factors: [1.6, 0.3, 1]}
          trend: 0.01
          year: {episodes: 8, amplitude: 0.3, phase: 1.5}
          shifts: [{episode: 10, factor: 1.5}, {episode: 20, factor: 0.4}]
          promotions: {episodes: [5, 21], lift: 1.8}
        learners: [{algorithm: thompson}, {algorithm: optimal}]
        """;

    private const string ByPeriod = "demand.promotions={chance: 0.3, periods: 4, discount: {choice: [0.1, 0.3]}, elasticity: 2, lift: 1.1}";

    [Fact]
    public void Regret_is_the_sum_of_each_episodes_gap_against_its_own_optimum()
    {
        PlannedProductLocation planned = Read(Moving).ProductLocations()[0];
        var played = ProductLocation.Create(planned.Setup, planned.Random);
        (double regret, double[] demand) = (0, new double[3]);
        for (int episode = 1; episode <= 30; episode++)
        {
            regret += PlainGap(episode, played.PolicyOf(0).Levels.ToArray());
            planned.Setup.DrawDemand(planned.Random, episode - 1, demand);
            played.Play(demand);
            Assert.Equal(regret, played.Read(0).Score.Regret, 1e-9);
        }

        Assert.Equal(PlainGap(31, played.PolicyOf(0).Levels.ToArray()), played.Read(0).Score.Gap, 1e-9);
        Assert.Equal(0, played.Read(1).Score.Regret);
    }

    [Fact]
    public void The_demand_that_is_drawn_follows_the_factors()
    {
        double[] sums = new double[30], demand = new double[90];
        foreach (PlannedProductLocation planned in Read(Moving, "fleet={products: 40, locations: 50}", "max_stock=60").ProductLocations())
        {
            planned.Setup.DrawDemand(planned.Random, 0, demand);
            Array.ForEach([.. demand.Index()], one => sums[one.Index / 3] += one.Item / 2000);
        }

        Assert.All(sums.Index(), one => Assert.Equal(5 * 2.9 * Factor(one.Index + 1), one.Item, 4 * Math.Sqrt(one.Item / 2000)));
    }

    [Theory]
    [InlineData("product", 2)]
    [InlineData("product-location", 4)]
    public void Promotions_are_drawn_for_those_that_are_promoted_together(string per, int calendars)
    {
        bool[][] promoted =
        [
            .. Read(Moving, $"demand.promotions={{chance: 0.25, lift: 2, per: {per}}}").ProductLocations()
                .Select(one => Enumerable.Range(0, 2000).Select(episode => one.Setup.Calendar!(episode, 0).IsPromoted).ToArray()),
        ];

        Assert.Equal(calendars, promoted.DistinctBy(flags => string.Concat(flags)).Count());
        Assert.All(promoted, flags => Assert.InRange(flags.Count(flag => flag), 420, 580));
    }

    [Fact]
    public void Promotions_by_period_cover_their_share_of_every_period_and_last_their_length()
    {
        Period[][] known = [.. Read(Moving, ByPeriod, "fleet={products: 300}").ProductLocations().Select(one => Known(one, 30))];

        Assert.All(Enumerable.Range(0, 90), step => Assert.InRange(known.Count(own => own[step].IsPromoted), 60, 120));
        Assert.Equal(0.3, known.SelectMany(own => own).Average(period => period.IsPromoted ? 1 : 0), 0.015);
        string[] runs =
        [
            .. known.SelectMany(own => string.Concat(own.Select(period => period.IsPromoted ? 'p' : ' ')).Split(' ').Skip(1).SkipLast(1))
                .Where(run => run != ""),
        ];
        Assert.Equal((4, 4), (runs.Min(run => run.Length), runs.CountBy(run => run.Length).MaxBy(length => length.Value).Key));
    }

    [Theory]
    [InlineData("{choice: [0.1, 0.3]}", 2)]
    [InlineData("{choice: [0.1, 0.3], per: product}", 1)]
    [InlineData("0.3", 1)]
    public void A_discount_is_drawn_for_each_promotion_unless_it_says_who_shares_it(string discount, int prices)
    {
        Period[][] known =
            [.. Read(Moving, ByPeriod, $"demand.promotions.discount={discount}").ProductLocations().Select(one => Known(one, 200))];

        Assert.Equal(known[0], known[1]);
        Assert.NotEqual(known[0], known[2]);
        Assert.All(known[0], period => Assert.Contains(period.Price!.Value, period.IsPromoted ? [0.9, 0.7] : (double[])[1]));
        Assert.Equal(prices, known[0].Where(period => period.IsPromoted).DistinctBy(period => period.Price).Count());
    }

    [Theory]
    [InlineData(ByPeriod)]
    [InlineData("demand.promotions={episodes: [2, 3, 9], discount: {uniform: [0.1, 0.3]}, elasticity: 2}")]
    public void The_resolved_scenario_has_the_same_prices(string promotions)
    {
        RunPlan plan = Read(Moving, promotions);
        Period[] known = Known(plan.ProductLocations()[0], 200);

        Assert.True(known.DistinctBy(period => period.Price).Count() > 2);
        Assert.Equal(known, Known(Read(plan.ResolvedYaml).ProductLocations()[0], 200));
    }

    [Fact]
    public void Regret_is_exact_under_the_prices_that_learners_are_told()
    {
        PlannedProductLocation planned = Read(Moving, ByPeriod).ProductLocations()[0];
        var played = ProductLocation.Create(planned.Setup, planned.Random);
        (double regret, double[] demand, Period[] known) = (0, new double[3], Known(planned, 30));
        for (int episode = 0; episode < 30; episode++)
        {
            regret += PlainGap(
                period => Factor(episode + 1, lift: 1) * Lift(known[(3 * episode) + period]), played.PolicyOf(0).Levels.ToArray());
            planned.Setup.DrawDemand(planned.Random, episode, demand);
            played.Play(demand);
        }

        Assert.Contains(known.Chunk(3), episode => episode.DistinctBy(period => period.Price).Count() > 1);
        Assert.Equal(regret, played.Read(0).Score.Regret, 1e-9);
        Assert.Equal(0, played.Read(1).Score.Regret);
    }

    [Theory]
    [InlineData("{type: poisson, mean: 5}")]
    [InlineData("{type: gamma, mean: 5, cv: 0.4}")]
    public void The_demand_that_is_drawn_follows_the_price_and_is_not_cut_off(string kind)
    {
        RunPlan plan = Read(Moving, $"demand={kind}", ByPeriod, "fleet={products: 2, locations: 200}", "max_stock=null");
        List<(Period Known, double Demand)> periods = [];
        foreach (PlannedProductLocation planned in plan.ProductLocations())
        {
            double[] demand = new double[90];
            planned.Setup.DrawDemand(planned.Random, 0, demand);
            periods.AddRange(Known(planned, 30).Zip(demand.Select(steps => steps * planned.Setup.Grid.Step)));
        }

        Assert.Equal(3, periods.DistinctBy(one => one.Known).Count());
        Assert.All(periods.GroupBy(one => one.Known), alike => Assert.Equal(5, alike.Average(one => one.Demand) / Lift(alike.Key), 0.15));
        Assert.DoesNotContain(plan.Notes, note => note.Key == "warning_demand_cut");
    }

    [Fact]
    public void A_replay_takes_its_promotions_from_a_column()
    {
        using var folder = new ScratchFolder();
        folder.Write("sales.csv", "step,sales,deal\n1,3,\n2,3,0\n3,9,20%\n4,3,no\n5,3,-\n6,3,0.0\n7,3,\n8,,summer\n");
        RunPlan plan = RunPlanner.Read(
            folder.Write("scenario.yaml", Small),
            ["demand={type: history, file: sales.csv, promotion_column: deal}", "fleet=null", "episodes=null", "periods=2"]);

        ShopCalendar calendar = plan.ProductLocations()[0].Setup.Calendar!;
        Assert.Equal([2, 7], Enumerable.Range(0, 8).Where(step => calendar(step / 2, step % 2).IsPromoted));
    }

    [Fact]
    public void A_group_that_opens_late_plays_only_from_then_on()
    {
        Score score = Read(Moving, "fleet={groups: [{name: new, opens: 30}]}").ProductLocations()[0].Play().Learners[0].Score;

        Assert.Equal((1, 3), (score.Episodes, score.Periods));
        Assert.Equal(PlainGap(30, [25, 25, 25]), score.Regret, 1e-9);
    }

    [Theory]
    [InlineData("kaplan-meier")]
    [InlineData("thompson")]
    public void A_learner_with_a_memory_follows_a_fall_that_one_without_lags_behind(string learner)
    {
        double[] GapsWith(string memory) =>
        [
            .. SmallWith(
                "episodes=700", "periods=7", "demand.shifts=[{episode: 600, factor: 0.4}]", "fleet={products: 3}",
                $"learners=[{{algorithm: {learner}, estimator: aggregated{memory}}}]").ProductLocations()
                .Select(one => one.Play().Learners[0].Score.Gap),
        ];

        Assert.True(GapsWith(", memory: 100").Max() < GapsWith("").Min() / 2);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(", memory: 100", false)]
    public void A_rise_strands_dp_lcb_unless_it_forgets(string memory, bool isStranded)
    {
        ProductLocationResult ended = SmallWith(
            "episodes=440", "periods=7", "demand.shifts=[{episode: 300, factor: 1.5}]",
            $"learners=[{{algorithm: dp-lcb, confidence: tight, estimator: aggregated{memory}}}]").ProductLocations()[0].Play();

        Assert.Equal(isStranded, ended.Learners[0].Levels[0] < ended.OptimalLevels[0]);
    }

    [Fact]
    public void A_mean_that_drifts_past_max_stock_is_warned_of_with_the_episode_where_that_starts()
    {
        // A Poisson count passes 30 with a chance of 1% once its mean is 19.5, and a cut there lowers the mean by 1% from 20.3.
        RunPlan plan = SmallWith("episodes=100", "demand.trend=0.01");

        Assert.Contains("passes 1% in episode 69.", plan.Notes.Single(note => note.Key == "warning_demand_cut").Text);
    }

    [Theory]
    [InlineData("demand.shifts=[{episode: 31, factor: 2}]", "1 to 30, which is the run's last episode")]
    [InlineData("demand.shifts=[{episode: 3, factor: -2}]", "from 0")]
    [InlineData("demand.trend=2", "could grow past 1e12")]
    [InlineData("demand.trend=-1", "above -1")]
    [InlineData("demand.year={factors: [1, -1]}", "from 0")]
    [InlineData("demand.year={factors: [1, 2], episodes: 52}", "There are 2 factors")]
    [InlineData("demand.promotions={lift: 2}", "'chance' is missing")]
    [InlineData("demand.promotions.chance=0.1", "not both")]
    [InlineData("demand.promotions.periods=4", "promoted in all its periods")]
    [InlineData("demand.promotions={chance: 0.1}", "'lift' is missing")]
    [InlineData("demand.promotions={chance: 0.1, discount: 0.2}", "'elasticity' is missing")]
    [InlineData("demand.promotions={chance: 0.1, elasticity: 2}", "'discount' is missing")]
    [InlineData("demand.promotions={chance: 0.1, discount: 20, elasticity: 2}", "0.2 for 20% off")]
    [InlineData("demand.promotions={chance: 0.1, discount: 0.2, elasticity: -2}", "no minus sign")]
    [InlineData("demand.promotions={chance: 0.1, lift: 2, periods: 0}", "whole number of periods")]
    [InlineData("fleet={groups: [{name: a, opens: 31}]}", "the run's last episode")]
    [InlineData("logging={type: uniform}|learners=[{algorithm: greedy}]", "cannot be used with demand that moves")]
    [InlineData("learners=[{algorithm: gradient, share: product}]", "It is for dp-lcb")]
    [InlineData("learners=[{algorithm: gradient, memory: 9}]", "It is for dp-lcb")]
    [InlineData("learners=[{algorithm: greedy, share_every: 2}]", "Add share: product")]
    [InlineData("learners=[{algorithm: greedy, share: fleet}]|fleet={groups: [{name: a}, {name: b, max_stock: 40}]}", "one max_stock")]
    public void What_makes_no_sense_is_refused_with_its_cure(string changes, string words) =>
        Assert.Contains(words, Assert.Single(MistakesIn(Moving, changes.Split('|'))).Message);

    private static Period[] Known(PlannedProductLocation planned, int episodes) =>
        [.. Enumerable.Range(0, 3 * episodes).Select(step => planned.Setup.Calendar!(step / 3, step % 3))];

    private static double Lift(Period known) => known.IsPromoted ? 1.1 / (known.Price!.Value * known.Price.Value) : 1;

    private static double PlainGap(int episode, int[] levels) => PlainGap(_ => Factor(episode), levels);

    private static double Factor(int episode, double lift = 1.8) =>
        Math.Pow(1.01, episode - 1) * (1 + (0.3 * Math.Sin(2 * Math.PI * (episode + 1.5) / 8)))
        * (episode >= 10 ? 1.5 : 1) * (episode >= 20 ? 0.4 : 1) * (episode is 5 or 21 ? lift : 1);

    /// <summary>The expected cost from no stock, by plain recursion over every stock and demand, less the least that it could be.</summary>
    private static double PlainGap(Func<int, double> factorOf, int[] levels)
    {
        (double[] played, double[] best) = (new double[26], new double[26]);
        foreach ((int period, double season) in new[] { 1.6, 0.3, 1 }.Index().Reverse())
        {
            double mean = 5 * season * factorOf(period);
            double[] masses = [.. Enumerable.Range(0, 26).Select(count => Math.Pow(mean, count) / Factorial(count))];
            (double[] own, double[] least) = (Costs(masses, played), Costs(masses, best));
            played = [.. Enumerable.Range(0, 26).Select(stock => own[Math.Max(stock, levels[period])])];
            best = [.. Enumerable.Range(0, 26).Select(stock => least[stock..].Min())];
        }

        return played[0] - best[0];

        static double Factorial(int count) => count == 0 ? 1 : count * Factorial(count - 1);

        static double[] Costs(double[] masses, double[] later) =>
        [
            .. Enumerable.Range(0, 26).Select(stock => masses.Select((mass, demand) =>
                mass * (demand > stock ? (3 * (demand - stock)) + later[0] : stock - demand + later[stock - demand])).Sum() / masses.Sum()),
        ];
    }
}
