using MathNet.Numerics.Distributions;

namespace SimCluster.Core.Tests.Demand;

public class ContinuousDemandTests
{
    private const int Draws = 20_000;

    private static readonly StockGrid Grid = StockGrid.Even(50, 200);

    public static TheoryData<string> Shapes => [.. Enum.GetNames<ContinuousShape>()];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Draws_have_the_mean_and_deviation_that_were_asked_for(string shape)
    {
        double[] drawn = [.. Draw(Create(shape, 10, 2.5)).Select(steps => steps * Grid.Step)];

        Assert.Equal(10, drawn.Average(), 0.06);
        Assert.Equal(2.5, Math.Sqrt(drawn.Average(demand => (demand - 10) * (demand - 10))), 0.06);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Each_draw_rounds_up_to_the_level_that_the_grid_model_gives_its_random_number(string shape)
    {
        double[] means = [1e-6, 0.3, 10.1, 49, 70, 1e6], ratios = [1e-9, 1e-5, 0.009, 0.011, 0.3, 1, 4, 100, 1e6];
        foreach ((double mean, double ratio) in means.SelectMany(mean => ratios.Select(ratio => (mean, ratio))))
        {
            ContinuousDemand demand = Create(shape, mean, mean * ratio);
            double[] levels = new double[1000];
            new ModelSampler(demand.OnGrid()).Fill(new RandomSource(1), 0, levels);

            Assert.True(levels.SequenceEqual(Draw(demand, levels.Length).Select(Math.Ceiling)), $"mean {mean}, ratio {ratio}");
        }
    }

    [Fact]
    public void The_cut_renormalises_and_reports_what_it_removed()
    {
        // A gamma whose deviation equals its mean is exponential.
        ContinuousDemand demand = Create("Gamma", 25, 25);

        Assert.Equal(Math.Exp(-2), demand.ShareCut, 1e-12);
        Assert.Equal((1 - Math.Exp(-1)) / (1 - Math.Exp(-2)), demand.OnGrid().ProbabilityAtMost(0, 100), 1e-12);
    }

    [Theory]
    [InlineData(0, 3, 0)]
    [InlineData(10, 0, 40)]
    [InlineData(60, 0, 200)]
    public void Demand_that_cannot_vary_sits_on_one_level(double mean, double deviation, int level)
    {
        ContinuousDemand demand = Create("Gamma", mean, deviation);

        Assert.All(Draw(demand, 10), steps => Assert.Equal(level, steps));
        Assert.Equal(1, demand.OnGrid().ProbabilityAtMost(0, level) - demand.OnGrid().ProbabilityAtMost(0, level - 1));
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(0.02)]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(7.5)]
    [InlineData(400)]
    [InlineData(9999)]
    [InlineData(1e9)]
    public void The_gamma_quantile_inverts_the_cdf_far_into_both_tails(double shape)
    {
        var gamma = new StandardGamma(shape);
        double[] shares = [1e-250, 1e-16, 1e-6, .. Enumerable.Range(1, 199).Select(i => i / 200.0), 1 - 1e-6, 1 - 1e-15];
        foreach (double share in shares.Where(share => share > gamma.Cdf(1e-300)))
        {
            Assert.Equal(1, gamma.Cdf(gamma.Quantile(share, atMost: 1e12)) / share, 1e-8);
        }

        Assert.Equal(0, gamma.Quantile(0, atMost: 1e12));
        Assert.Equal(1e12, gamma.Quantile(1, atMost: 1e12));
    }

    [Fact]
    public void The_gamma_cdf_is_right_where_it_takes_a_short_cut()
    {
        // With shape 1/2 the CDF is erf(sqrt(x)), which near 0 is 2 sqrt(x / pi).
        Assert.Equal(2 * Math.Sqrt(1e-20 / Math.PI), new StandardGamma(0.5).Cdf(1e-20), 1e-20);
        for (double value = 9500; value <= 10_500; value += 25)
        {
            Assert.Equal(Gamma.CDF(1e4, 1, value), new StandardGamma(1e4).Cdf(value), 1e-6);
        }
    }

    private static ContinuousDemand Create(string shape, double mean, double deviation) =>
        new(Enum.Parse<ContinuousShape>(shape), [(mean, deviation)], Grid);

    private static double[] Draw(ContinuousDemand demand, int count = Draws)
    {
        double[] steps = new double[count];
        demand.Fill(new RandomSource(1), 0, steps);
        return steps;
    }
}
