using SimCluster.Core.Forecasting;

namespace SimCluster.Core.Tests.Forecasting;

public class NegativeBinomialTests
{
    [Theory]
    [InlineData(0.3, 2)]
    [InlineData(8, 0.1)]
    [InlineData(2000, 0.001)]
    public void Its_chances_and_its_pull_at_a_stock_out_match_plain_sums(double mean, double spread)
    {
        var truth = DemandModel.NegativeBinomial([mean], 1 / spread, 4000);
        var demand = new NegativeBinomial(mean, spread);
        double[] cdf = new double[4000];
        demand.WriteCdf(cdf);
        int stock = (int)(1.05 * mean) + 1;
        double tail = 1 - truth.ProbabilityAtMost(0, stock - 1);
        double meanAbove = stock + (Enumerable.Range(stock, 4000 - stock).Sum(level => 1 - truth.ProbabilityAtMost(0, level)) / tail);
        Evidence evidence = demand.AtLeast(stock, out double chanceOfSellingOut);

        Assert.Equal(tail, chanceOfSellingOut, 1e-6);
        Assert.All(cdf, (chance, level) => Assert.Equal(truth.ProbabilityAtMost(0, level), chance, 1e-6));
        Assert.Equal((meanAbove - mean) / (1 + (spread * mean)), evidence.Sold - evidence.Expected, 1e-6);
    }
}
