namespace SimCluster.Reports.Tests.Statistics;

public class QuantileTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(20_000)]
    public void Quantiles_from_the_file_are_those_of_the_sorted_values(int count)
    {
        var random = new Random(count);
        double[] specials = [double.NaN, 0, double.PositiveInfinity, -2.5, 7];
        double[] values =
            [.. Enumerable.Range(0, count + 3).Select(_ => random.Next(4) == 0 ? specials[random.Next(5)] : random.NextDouble())];
        var column = new FleetColumn(new MemoryStream(), position: 16, values.Length);
        for (int place = 0; place < values.Length; place++)
        {
            column.Set(place, values[place]);
        }

        double[] sorted = [.. values[3..].Where(value => !double.IsNaN(value)).Order()];
        int[] percents = [.. Enumerable.Range(0, 101)];
        Assert.Equal(
            percents.Select(percent => sorted[Math.Max(0, (int)Math.Ceiling(sorted.Length * (decimal)percent / 100) - 1)]),
            Quantiles.At(column, 3..values.Length, percents));
    }
}
