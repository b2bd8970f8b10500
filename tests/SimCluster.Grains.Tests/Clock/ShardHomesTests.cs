using System.Net;

namespace SimCluster.Grains.Tests.Clock;

public class ShardHomesTests
{
    private const int Shards = 600;

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 3)]
    [InlineData(3, 2)]
    [InlineData(9, 10)]
    [InlineData(10, 9)]
    public void Every_stretch_is_shared_evenly_and_few_shards_move_that_need_not(int silosBefore, int silosAfter)
    {
        var homes = new ShardHomes();
        SiloAddress?[] before = Spread(homes, silosBefore), after = Spread(homes, silosAfter);

        for (int length = 1; length <= Shards; length++)
        {
            int[] counts = [.. Silos(silosAfter).Select(silo => after[..length].Count(silo.Equals))];
            Assert.InRange(counts.Max() - counts.Min(), 0, 1);
        }

        Assert.InRange(
            before.Zip(after).Count(shard => !shard.First!.Equals(shard.Second)), 1, 1.5 * Shards / Math.Max(silosBefore, silosAfter));
        Assert.Equal(after, Spread(homes, silosAfter));
    }

    private static SiloAddress[] Silos(int count) =>
        [.. Enumerable.Range(1, count).Select(port => SiloAddress.New(IPAddress.Loopback, port, 1))];

    private static SiloAddress?[] Spread(ShardHomes homes, int silos)
    {
        homes.Spread(Shards, Silos(silos));
        Enumerable.Range(0, Shards).ToList().ForEach(shard => homes.FoundAt(shard, homes.Of(shard)!));
        return [.. Enumerable.Range(0, Shards).Select(homes.Of)];
    }
}
