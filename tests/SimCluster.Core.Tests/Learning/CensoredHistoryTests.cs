namespace SimCluster.Core.Tests.Learning;

public class CensoredHistoryTests
{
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
