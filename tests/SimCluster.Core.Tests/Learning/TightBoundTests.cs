using System.Numerics;

namespace SimCluster.Core.Tests.Learning;

public class TightBoundTests
{
    private const double Delta = 0.05;

    private static readonly LearnerSettings Tight = new("dp-lcb") { Confidence = Confidence.Tight };

    [Theory]
    [InlineData(1, 0.999)]
    [InlineData(360, Delta)]
    [InlineData(1e6, 1e-100)]
    [InlineData(30, double.Epsilon)]
    public void Each_bound_is_the_root_that_halving_finds_and_the_cheap_test_never_hides_it(double estimates, double delta)
    {
        var bound = new TightBound(estimates, delta);
        double constant = Math.Log(Math.Min(2 * estimates / delta, double.MaxValue));
        int[] counts = [.. Enumerable.Range(0, 12), .. Enumerable.Range(6, 46).Select(power => (int)Math.Pow(1.5, power))];
        foreach ((int hits, int misses) in counts[1..].SelectMany(_ => counts, (hits, misses) => (hits, misses)))
        {
            double found = bound.LowerOf(hits, hits + misses), root = Halve(hits, misses, constant + (Math.Log(hits + misses) / 2));

            Assert.True(found > 0 && Math.Abs(found - root) <= (1e-6 * root) + 1e-300, $"{hits} and {misses} give {found}, not {root}.");
            Assert.NotEqual(0, CoinBounds.MayExceed(new(hits), new(hits + misses), constant, new(Math.BitDecrement(found)))[0]);
        }
    }

    [Fact]
    public void The_table_holds_the_very_bounds_that_are_worked_out_alone()
    {
        var bound = new TightBound(360, Delta);
        var table = CoinTable.For(PortableMath.Log(new Vector<double>(2 * 360 / Delta))[0]);

        Assert.All(Enumerable.Range(0, table.MostTosses + 1), tosses =>
            Assert.True(Enumerable.Range(0, tosses + 1).All(hits => table.Lower(hits, tosses) == bound.LowerOf(hits, tosses))));
    }

    [Fact]
    public void It_fails_in_under_delta_of_2000_runs_and_a_narrower_bound_does_not()
    {
        Assert.InRange(ShareOfRunsThatFail(Delta), 0, Delta);
        Assert.InRange(ShareOfRunsThatFail(delta: 0.999), Delta, 1);
    }

    [Theory]
    [InlineData(104)]
    [InlineData(2048)]
    public void On_the_bimodal_instance_it_pays_for_40_episodes_at_the_largest_stock_and_no_more(int episodes) =>
        Assert.Equal(3840, ProductLocations.MeanRegret(Problems.Bimodal, Tight, episodes, productLocations: 3), 1e-6);

    [Theory]
    [InlineData(104, 9200)]
    [InlineData(2048, 13_500)]
    public void On_seasonal_Poisson_demand_it_has_the_known_regret(int episodes, double known) =>
        Assert.Equal(known, ProductLocations.MeanRegret(Problems.Seasonal(12, 0.5), Tight, episodes, productLocations: 100), 0.02 * known);

    [Fact]
    public void A_shorter_run_is_the_start_of_a_longer_one_which_is_not_so_by_default()
    {
        Assert.Equal(After150(Tight, planned: 150), After150(Tight, planned: 100_000));
        Assert.NotEqual(After150(new("dp-lcb"), planned: 150), After150(new("dp-lcb"), planned: 100_000));

        static byte[] After150(LearnerSettings settings, int planned) => ProductLocations.Saved(
            ProductLocations.Start(ProductLocations.Setup(Problems.Coverage, settings, planned), seed: 1).Advance(1, 150).Save);
    }

    [Fact]
    public void It_has_no_constants_to_change_and_prints_as_its_name()
    {
        var task = new LearningTask(InventoryCosts.Constant(1, 1, 3), 5, 10);

        Assert.Throws<ArgumentException>(() => Learners.Create(Tight with { Confidence = Confidence.Tight with { C1 = 2 } }, task));
        Assert.Equal(["Confidence { Tight }", "Confidence { C1 = 8, C2 = 24 }"], [$"{Confidence.Tight}", $"{Confidence.Theory}"]);
    }

    /// <summary>
    /// A run fails if either side misses the truth at any level after any record. There are only two levels, because adding up the
    /// chances of many would leave so much slack that little could fail. The stock follows the last sales, as a learner's does.
    /// </summary>
    private static double ShareOfRunsThatFail(double delta)
    {
        double[] truth = [0.3, 0.75];
        var task = new LearningTask(InventoryCosts.Constant(1, 1, 3), truth.Length, Episodes: 300);
        var bound = ConfidenceBound.Online(Tight with { Delta = delta }, task);
        var random = new Random(1);
        CdfTable lower = new(1, truth.Length), upper = new(1, truth.Length);
        return Enumerable.Range(0, 2000).Average(_ =>
        {
            var history = new CensoredHistory(1, truth.Length);
            for (int episode = 0, stock = 2; episode < task.Episodes; episode++)
            {
                double draw = random.NextDouble();
                int sales = Math.Min(stock, draw < truth[0] ? 0 : draw < truth[1] ? 1 : 2);
                history.Add([new Observation(stock, sales)]);
                bound.Lower(history, lower);
                bound.Upper(history, upper);
                if (truth.Where((chance, level) => chance < lower.Values[level] || chance > upper.Values[level]).Any())
                {
                    return 1;
                }

                stock = sales == 0 ? 1 : 2;
            }

            return 0;
        });
    }

    /// <summary>Halves on the logarithm of the chance, because a bound can be as small as 1e-300.</summary>
    private static double Halve(double hits, double misses, double allowance)
    {
        double share = hits / (hits + misses), allowed = 0, ruledOut = 800;
        for (int step = 0; step < 70; step++)
        {
            double drop = (allowed + ruledOut) / 2;
            double divergence = (hits * drop) - (misses == 0 ? 0 : misses * Math.Log(1 + (hits / misses * (1 - Math.Exp(-drop)))));
            (allowed, ruledOut) = divergence > allowance ? (allowed, drop) : (drop, ruledOut);
        }

        return share * Math.Exp(-allowed);
    }
}
