using MathNet.Numerics.Distributions;

namespace SimCluster.Core.Tests.Demand;

public class SamplerTests
{
    private static readonly RandomSource s_random = new(seed: 1);

    [Fact]
    public void A_draw_is_the_inverse_CDF_of_its_own_episode_and_period() => Assert.All(Enumerable.Range(0, 100), seed =>
    {
        DemandModel model = Problems.Random(seed).Demand;
        double[] demand = new double[50 * model.Periods];
        new ModelSampler(model).Fill(s_random, firstEpisode: seed, demand);
        for (int i = 0; i < demand.Length; i++)
        {
            (int episode, int period) = Math.DivRem(i, model.Periods);
            double uniform = s_random.Uniform(seed + episode, period);
            Assert.Equal(Enumerable.Range(0, model.MaxStock).Count(level => model.ProbabilityAtMost(period, level) <= uniform), demand[i]);
        }
    });

    [Fact]
    public void Demand_that_is_too_large_for_the_guide_is_drawn_too()
    {
        double[] demand = new double[100];
        new ModelSampler(DemandModel.Poisson([40_000], 60_000)).Fill(s_random, firstEpisode: 0, demand);
        Assert.Equal(40_000, demand.Average(), 100.0);
    }

    [Fact]
    public void A_sampler_that_has_been_used_much_still_draws_the_same()
    {
        var sampler = new ModelSampler(DemandModel.Poisson([10, 5, 0.3], 30));
        double[] first = new double[3000], later = new double[3000];
        sampler.Fill(s_random, firstEpisode: 0, first);
        sampler.Fill(s_random, firstEpisode: 0, new double[3 * ModelSampler.EpisodesBeforeFine]);
        sampler.Fill(s_random, firstEpisode: 0, later);

        Assert.Equal(first, later);
    }

    [Fact]
    public void Numbers_are_uniform_and_unrelated_across_episodes_periods_and_names()
    {
        AssertDistribution(x => x, i => s_random.Uniform(i, 0));
        AssertDistribution(x => x, i => s_random.For($"product-{i}").Uniform(0, 0));
        AssertDistribution(x => x * x, i => Math.Max(s_random.Uniform(i, 0), s_random.Uniform(i, 1)));
        AssertDistribution(x => x * x, i => Math.Max(s_random.For("a").For("bc").Uniform(i, 0), s_random.For("ab").For("c").Uniform(i, 0)));
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.6)]
    [InlineData(1)]
    [InlineData(2.03)]
    [InlineData(40)]
    [InlineData(3000)]
    public void Gamma_variates_have_the_gamma_distribution(double shape) =>
        AssertDistribution(new StandardGamma(shape).Cdf, i => new RandomSequence(s_random, i, 0).Gamma(shape));

    [Theory]
    [InlineData(2)]
    [InlineData(31)]
    public void So_do_those_drawn_without_logarithms(int reciprocal) =>
        AssertDistribution(
            new StandardGamma(1.0 / reciprocal).Cdf, i => new RandomSequence(s_random, i, 0).GammaOfOneOver(reciprocal, 1.0 / reciprocal));

    [Fact]
    public void Count_weights_are_those_of_their_distributions()
    {
        AssertWeights(CountWeights.Poisson(900, 950), demand => Poisson.PMF(900, demand));
        AssertWeights(CountWeights.NegativeBinomial(5, 3, 12), demand => NegativeBinomial.PMF(3, 3.0 / 8, demand));
        AssertWeights(CountWeights.Poisson(0, 3), demand => demand == 0 ? 1 : 0);
    }

    [Fact]
    public void A_replay_keeps_order_and_blanks_and_a_resample_keeps_to_each_periods_records()
    {
        double[] recorded = [1, 7, double.NaN, 8, 2, 9], drawn = new double[200];
        new RecordedDemand(recorded, periods: 2, StockGrid.Whole(9), resample: false).Fill(s_random, 1, drawn.AsSpan(0, 4));
        Assert.Equal(recorded[2..], drawn[..4]);

        var resampled = new RecordedDemand(recorded, periods: 2, StockGrid.Whole(8), resample: true);
        resampled.Fill(s_random, 0, drawn);
        Assert.Equal([1, 2], drawn.Where((_, i) => i % 2 == 0).Distinct().Order());
        Assert.Equal([7, 8, 9], drawn.Where((_, i) => i % 2 == 1).Distinct().Order());
        Assert.Equal(0.5, resampled.OwnDistribution().ProbabilityAtMost(0, 1));
        Assert.Equal(1.0 / 3, resampled.OwnDistribution().ProbabilityAtMost(1, 7));
    }

    private static void AssertWeights(CountWeights actual, Func<int, double> mass)
    {
        double[] masses = [.. actual.Weights.Select((_, demand) => mass(demand))];
        double kept = masses.Sum(), total = actual.Weights.Sum();
        Assert.Equal(1 - kept, actual.ShareCut, 1e-9);
        Assert.All(masses.Zip(actual.Weights), pair => Assert.Equal(pair.First / kept, pair.Second / total, 1e-9));
    }

    /// <summary>Kolmogorov and Smirnov's test at the 0.1% level, on every hundredth draw in order.</summary>
    private static void AssertDistribution(Func<double, double> cdf, Func<int, double> draw)
    {
        const int Draws = 200_000;
        double[] sorted = [.. Enumerable.Range(0, Draws).Select(draw)];
        Array.Sort(sorted);
        double distance = Enumerable.Range(0, Draws / 100).Max(i => Math.Abs(cdf(sorted[100 * i]) - (100.0 * i / Draws)));
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Draws));
    }
}
