using MathNet.Numerics.Distributions;

namespace SimCluster.Reports.Tests.Statistics;

public class StatisticsTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(21)]
    [InlineData(300)]
    public void One_location_gives_Students_interval(int products)
    {
        Interval interval = IntervalOf([.. Enumerable.Range(1, products).Select(value => new double[] { value })]);
        Assert.Equal((products + 1) / 2.0, interval.Mean);
        Assert.Equal(StudentT.InvCDF(0, 1, products - 1, 0.975) * Math.Sqrt((products + 1) / 12.0), interval.High - interval.Mean, 1e-4);
    }

    [Fact]
    public void One_value_has_no_interval_and_equal_values_have_no_width()
    {
        Assert.Equal(new Interval(3, double.NaN, double.NaN), IntervalOf([[3]]));
        Interval equal = IntervalOf([[0.1, 0.1, 0.1], [0.1, 0.1, 0.1]]);
        Assert.Equal(equal.Low, equal.High);
    }

    [Theory]
    [InlineData(20, 20, 0, 0)]
    [InlineData(20, 20, 2, 0)]
    [InlineData(20, 20, 1, 1)]
    [InlineData(40, 4, 1, 1)]
    public void The_interval_holds_the_true_mean_about_95_times_in_100(int products, int locations, double byProduct, double byLocation)
    {
        const int Fleets = 1000;
        var noise = new Normal(new Random(1));
        int covered = Enumerable.Range(0, Fleets).Count(_ =>
        {
            double[] locationEffects = [.. noise.Samples().Take(locations)], productEffects = [.. noise.Samples().Take(products)];
            Interval interval = IntervalOf([.. productEffects.Select(product =>
                locationEffects.Select(location => (byProduct * product) + (byLocation * location) + noise.Sample()).ToArray())]);
            return interval.Low <= 0 && interval.High >= 0;
        });
        Assert.InRange(covered, 920, 990);
    }

    [Fact]
    public void Histogram_quantiles_are_within_a_bucket_and_survive_merging()
    {
        LogHistogram odd = new(), even = new();
        Assert.Equal(double.NaN, odd.Quantile(0.5));
        for (int value = 0; value < 1000; value++)
        {
            (value % 2 == 0 ? even : odd).Add(value);
        }

        LogHistogram all = odd.Copy();
        all.Add(even);
        Assert.Equal((500, 1000, 499_500), (odd.Count, all.Count, all.Sum));
        Assert.Equal((0, 999), (all.Quantile(0), all.Quantile(1)));
        Assert.All([0.01, 0.5, 0.9], share => Assert.Equal(1, all.Quantile(share) / ((1000 * share) - 1), 1.0 / 32));
    }

    private static Interval IntervalOf(double[][] byProduct) => ClusteredMean.Of(
        byProduct.Sum(row => row.Length),
        byProduct.Sum(row => row.Sum()),
        byProduct.Sum(row => row.Sum(value => value * value)),
        byProduct.Select(row => new ClusterSum(row.Length, row.Sum())),
        byProduct[0].Select((_, location) => new ClusterSum(byProduct.Length, byProduct.Sum(row => row[location])))).Interval;
}
