namespace SimCluster.Core.Tests.Learning;

public class CensoredHistoryTests
{
    [Fact]
    public void Episodes_with_the_same_stocks_count_whenever_they_are_read()
    {
        var history = new CensoredHistory(rows: 2, maxStock: 5);
        history.Add([new Observation(3, 1), new(5, 5)]);
        history.Add([new Observation(3, 3), new(5, 0)]);
        Assert.Equal((2, 1, 0), (history.Revealing(0, 2), history.AtMost(0, 2), history.Revealing(0, 3)));

        history.Add([new Observation(3, 2), new(5, 4)]);
        history.Add([new Observation(4, 0)]);
        Assert.Equal((4, 3, 1, 3), (history.Revealing(0, 2), history.AtMost(0, 2), history.Revealing(0, 3), history.Revealing(1, 4)));
    }

    [Fact]
    public void Counts_and_the_estimate_follow_their_definitions() => Assert.All(Enumerable.Range(1, 40), maxStock =>
    {
        var random = new Random(maxStock);
        var history = new CensoredHistory(rows: 3, maxStock);
        Observation[][] log = [.. Enumerable.Range(0, 8).Select(_ => new[] { Record(), Record(), Record() })];
        Array.ForEach(log, episode => history.Add(episode));
        var estimate = new CdfTable(3, maxStock);
        FilteredEstimate.Unbiased(history, estimate);

        for (int i = 0; i < 3 * maxStock; i++)
        {
            (int period, int level) = Math.DivRem(i, maxStock);
            Observation[] revealing = [.. log.Select(episode => episode[period]).Where(record => record.Stock > level)];
            int atMost = revealing.Count(record => record.Sales <= level);
            Assert.Equal((revealing.Length, atMost), (history.Revealing(period, level), history.AtMost(period, level)));
            Assert.Equal(revealing.Length == 0 ? 1 : (double)atMost / revealing.Length, estimate.Row(period)[level]);
        }

        Observation Record()
        {
            int stock = random.Next(-1, maxStock + 4);
            return stock < 0 ? Observation.Missing : new Observation(stock, Math.Min(stock, random.Next(maxStock + 4)));
        }
    });
}
