namespace SimCluster.Grains.Tests;

public class WaveTests(GrainCluster cluster) : IClassFixture<GrainCluster>
{
    private const string Thresholds = "thresholds=[{learner: greedy-aggregated, group: seasonal, metric: mean_regret, max: 1}]";

    [Theory]
    [InlineData(1, 0)]
    [InlineData(5, 2000)]
    [InlineData(100, 1e9)]
    public async Task The_size_of_a_wave_changes_no_bit(int shardsAtOnce, double microseconds)
    {
        RunPlan plan = Plans.Read(TestScenarios.Online(40), "sweep={episodes: [40, 25]}", Thresholds);
        RunOutcome together = await cluster.Play(plan), inWaves = await cluster.Play(plan, new WaveState(shardsAtOnce, microseconds));

        Assert.True(inWaves.IsBitForBit(together));
        Assert.Equal(together.Progress.Thresholds, inWaves.Progress.Thresholds);
        Assert.Equal(together.Progress.Groups, inWaves.Progress.Groups);
        Assert.Equal(together.Progress.Load.EpisodesPlayed, inWaves.Progress.Load.EpisodesPlayed);
    }

    [Fact]
    public async Task A_sweep_too_wide_for_one_message_is_played_in_waves_and_read_in_pages()
    {
        string learners = string.Join(", ", Enumerable.Range(0, 32).Select(index => $"{{name: l{index}, algorithm: optimal}}"));
        RunPlan plan = Plans.SmallWith(
            "episodes=12", "fleet={}", $"learners=[{learners}]", $"sweep.seed=[{string.Join(", ", Enumerable.Range(1, 320))}]");
        (RunClient client, _) = await cluster.Start(plan);
        Assert.True((await client.Follow(_ => { })).Load.IsInWaves);

        List<List<CurvePoint>> pages = [], ofOneCell = [];
        await client.ReadCurves(pages.Add);
        await client.ReadCurves(ofOneCell.Add, cells: [7]);

        Assert.Equal(320 * 32 * 12, pages.SelectMany(page => page).DistinctBy(point => (point.Cell, point.Learner, point.Episode)).Count());
        Assert.All(pages, page => Assert.InRange(page.Count, 1, RunRecordsGrain.MostPointsInAPage));
        Assert.Equal(32 * 12, ofOneCell.Sum(page => page.Count));
    }

    [Theory]
    [InlineData("clock={}", 64, false, null)]
    [InlineData("clock={}", 1, true, null)]
    [InlineData("clock={}", 0.1, true, "even in waves")]
    [InlineData("clock.tick_interval=1s", 1, false, "Remove the pace")]
    public void A_million_product_locations_fit_as_the_memory_allows(string clock, double gibibytes, bool isInWaves, string? refusal)
    {
        RunPlan plan = Plans.SmallWith("fleet={products: 1000, locations: 1000}", clock);
        var room = new MemoryRoom(1, (long)(gibibytes * (1 << 30)), HoldsClient: true) { AvailableBytes = long.MaxValue };

        MemoryFit fit = new MemoryNeeds(plan).FitInto(room);

        Assert.Equal((isInWaves, refusal is null), (fit.ShardsAtOnce is not null, fit.Refusal is null));
        Assert.Contains(refusal ?? "", fit.Refusal ?? "");
    }

    [Theory]
    [InlineData("clock={}", true)]
    [InlineData("fleet.products=100", false)]
    [InlineData("clock.episodes_per_tick=5", false)]
    [InlineData("thresholds=[{metric: tick_p99_seconds, max: 1}]", false)]
    [InlineData("demand.shifts=[{episode: 2, factor: 2}]", false)]
    public void A_large_fleet_that_nobody_watches_plays_in_waves_unless_that_would_lose_something(string change, bool isInWaves)
    {
        RunPlan plan = Plans.SmallWith("fleet={products: 200, locations: 1000}", change);
        var room = new MemoryRoom(1, null, HoldsClient: true) { AvailableBytes = long.MaxValue, IsWatched = false };

        Assert.Equal(isInWaves, new MemoryNeeds(plan).FitInto(room).ShardsAtOnce is not null);
    }

    [Fact]
    public void Long_lead_times_and_shelf_lives_count_against_the_memory()
    {
        var room = new MemoryRoom(1, 300L << 20, HoldsClient: true) { AvailableBytes = long.MaxValue };

        Assert.Equal([false, true], new[] { 25, 365 }.Select(periods => new MemoryNeeds(Plans.SmallWith(
            "fleet={products: 80, locations: 100}", "costs.waste=1", "learners=[{algorithm: moving-average}]",
            $"supply={{lead_time: {periods}, shelf_life: {periods}}}")).FitInto(room).ShardsAtOnce is not null));
    }

    [Fact]
    public async Task A_fault_that_no_retry_can_cure_ends_the_work()
    {
        var failure =
            await Assert.ThrowsAsync<RunFailedException>(() => Retry.UntilKnown(() => throw new InsufficientMemoryException(), default));

        Assert.Contains("ran out of memory", failure.Message);
    }
}
