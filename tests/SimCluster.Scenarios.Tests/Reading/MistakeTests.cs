using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Reading;

public class MistakeTests
{
    [Fact]
    public void Every_mistake_is_reported_at_once_with_its_line_and_its_cure()
    {
        IReadOnlyList<Mistake> mistakes = MistakesIn("""
            episods: 20
            periods: 3
            max_stock: 30
            costs: {holding: -1, lost_sale: [1, 2]}
            demand:
              type: table
              values: [0, 1]
              probabilities: [0.5, 0.4]
            learners:
              - {name: a, algorithm: dp_lcb}
              - {name: a, algorithm: greedy}
            periods: 4
            """);

        Assert.Equal(
            [
                "1: 'episods' is not a key here. Did you mean 'episodes'?",
                "4: costs.holding: '-1' will not do. Give a number from 0 to 1e12.",
                "4: costs.lost_sale: The list has 2 items, but periods is 3. Give one for each period.",
                "8: demand.probabilities: These add up to 0.9. Make them add up to 1.",
                "10: learners.1.algorithm: 'dp_lcb' is not known. Did you mean 'dp-lcb'?",
                "11: learners.2.name: Two learners are named 'a'. Give each its own name.",
                "12: 'periods' is given twice. Keep one.",
            ],
            mistakes.Select(mistake => $"{mistake.Line}: {mistake.Message}"));
    }

    [Theory]
    [InlineData("episodes=0", "whole number from 1")]
    [InlineData("episodes=2.5", "whole number")]
    [InlineData("episodes=10,000", "thousands separator")]
    [InlineData("episodes=1e9", "to 666666666")]
    [InlineData("episodes=null", "'episodes' is missing")]
    [InlineData("periods=1001", "1 to 1000")]
    [InlineData("max_stock=4097", "1 to 4096")]
    [InlineData("max_stock=4096|periods=1000", "at most 1414")]
    [InlineData("fleet={products: 100000, locations: 100000}", "10,000,000,000 product-locations")]
    [InlineData("fleet=5", "products, locations")]
    [InlineData("costs.holding=.nan", "a number")]
    [InlineData("costs.holding=NaN", "a number")]
    [InlineData("costs.holding=1e999", "a number")]
    [InlineData("costs={holding: 0,5, lost_sale: 3}", "decimal point")]
    [InlineData("costs={holding:1, lost_sale: 3}", "a colon and a space")]
    [InlineData("costs.lost_sales=3", "Did you mean 'lost_sale'")]
    [InlineData("demand.dispersion=3", "for negative-binomial demand")]
    [InlineData("demand.type=negative-binomial", "'dispersion' is missing")]
    [InlineData("demand.type=gamma", "'sd' is missing")]
    [InlineData("demand.season={amplitude: 1.5}", "0 to 1")]
    [InlineData("demand.season={factors: [1, 2]}", "periods is 3")]
    [InlineData("demand.season={factors: 2}", "a list")]
    [InlineData("demand.season={factors: [1, 2, 3], amplitude: 0.5}", "not both")]
    [InlineData("demand.mean={uniform: [5, 2]}", "lower one first")]
    [InlineData("demand.mean={unifrom: [2, 5]}", "Did you mean 'uniform'")]
    [InlineData("demand.mean={uniform: [2, 5], per: store}", "product, location")]
    [InlineData("demand.mean={choice: [2, 5], weights: [1]}", "Give 2 weights")]
    [InlineData("demand.season.amplitude={lognormal: {median: 0.5, sigma: 1}}", "Narrow it")]
    [InlineData("demand={type: table, values: [0, 31], probabilities: [0.5, 0.5]}", "above max_stock")]
    [InlineData("demand={type: table, values: [0, 1, 2], probabilities: [0.5, 0.5]}", "3 values and 2 probabilities")]
    [InlineData("demand={type: history, file: absent.csv}|fleet=null", "There is no file")]
    [InlineData("grid_points=50", "Only continuous demand")]
    [InlineData("opening_stock=31", "above max_stock")]
    [InlineData("opening_stock=keep", "or carry")]
    [InlineData("learners=[]", "An empty list")]
    [InlineData("learners.greedy.delta=0.1", "It is for dp-lcb, dp-ucb")]
    [InlineData("learners.lcb.delta=1", "below 1")]
    [InlineData("learners.lcb.estimator=adaptive", "With dp-lcb, use period-wise")]
    [InlineData("learners.lcb.algorithm=dp-ucb", "learns from a log")]
    [InlineData("learners.lbc.delta=0.1", "Did you mean 'lcb'")]
    [InlineData("learners.lcb={algorithm: fixed, levels: [1, 2, 2.5]}", "whole number")]
    [InlineData("logging={type: uniform}", "cannot learn from a log")]
    [InlineData("fleet.groups=[{name: a}, {name: a}]", "Two groups")]
    [InlineData("fleet.groups=[{name: a, demand: {season: {amplitude: 0.1}}}, {name: b}]|demand.mean=-1", "demand.mean")]
    [InlineData("clock.tick_interval=250", "with its unit")]
    [InlineData("thresholds=[{learner: lbc, metric: mean_regret, max: 1}]", "Did you mean 'lcb'")]
    [InlineData("thresholds=[{learner: lcb, metric: mean_regrt, max: 1}]", "Did you mean 'mean_regret'")]
    [InlineData("thresholds=[{metric: mean_regret, max: 1}]", "Add learner")]
    [InlineData("thresholds=[{metric: wall_seconds}]", "sets no limit")]
    [InlineData("thresholds=[{metric: wall_seconds, min: 2, max: 1}]", "no run could pass")]
    [InlineData("thresholds=[{learner: lcb, metric: fill_rate, min: 95}]", "0 to 1")]
    [InlineData("thresholds=[{learner: lcb, metric: mean_regret, max: 1}]|logging.type=uniform|learners.lcb.algorithm=dp-ucb", "offline")]
    [InlineData("record.products=[P5]", "no 'P5'")]
    [InlineData("record.locations=L1|fleet.products=1001", "At most 1,000")]
    [InlineData("sweep.clock.episodes_per_tick=[1, 2]", "cannot be swept")]
    [InlineData("sweep.periods=[2, 2]", "listed twice")]
    [InlineData("sweep.demand={mean: [1, 2]}", "demand.mean")]
    [InlineData("sweep.learners.2.algorithm=[greedy, dp-lcb]", "differently named")]
    [InlineData("periods", "KEY=VALUE")]
    [InlineData("demand..mean=1", "not a key")]
    public void One_mistake_gives_one_message(string overrides, string cure) =>
        Assert.Contains(cure, Assert.Single(MistakesIn(Small, overrides.Split('|'))).Message);

    [Fact]
    public void A_mistake_in_a_flag_names_the_flag_and_no_line()
    {
        Mistake mistake = Assert.Single(MistakesIn(Small, "demand.mean=-2"));

        Assert.Equal(("--set demand.mean=-2", null), (mistake.Source, mistake.Line));
    }

    [Fact]
    public void A_mistake_in_a_sweep_points_at_the_value_or_names_the_cell()
    {
        IReadOnlyList<Mistake> mistakes = MistakesIn(Small + """
            sweep:
              demand.mean:
                - 5
                - -5
              costs.holdng: [1, 2]
            """);

        Assert.Equal([13, 14], mistakes.Select(mistake => mistake.Line));
        Assert.Contains("In the cell demand.mean=-5;", mistakes[0].Message);
        Assert.EndsWith("Did you mean 'holding'?", mistakes[1].Message);
    }

    [Theory]
    [InlineData("periods=1|max_stock=1|episodes=1|fleet=null")]
    [InlineData("costs={holding: 0, lost_sale: 0}")]
    [InlineData("demand.mean=0")]
    [InlineData("demand.season.amplitude=1|periods=4")]
    [InlineData("demand={type: table, values: [0], probabilities: [1]}")]
    [InlineData("demand={type: table, values: [0, 1, 2], probabilities: [0.7, 0.2, 0.1]}")]
    [InlineData("demand={type: normal, mean: 0, cv: 1}")]
    [InlineData("episodes=1e2|seed=-9223372036854775808|thresholds=[]|learners.lcb.confidence.c1=0")]
    public void Edge_cases_are_no_mistake(string overrides) =>
        Assert.All(SmallWith(overrides.Split('|')).ProductLocations(),
            productLocation => Assert.InRange(productLocation.Play().Learners[0].Score.Regret, 0, 1e5));
}
