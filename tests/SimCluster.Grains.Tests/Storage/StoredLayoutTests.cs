using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;

namespace SimCluster.Grains.Tests.Storage;

/// <summary>Stored runs depend on these names and offsets. Add to a list if need be, but never change or remove an entry.</summary>
public class StoredLayoutTests
{
    [Theory]
    [InlineData(typeof(Score), 128, "Regret 0, Gap 8, RealisedCost 16, Demand 24, Sales 32, StockOuts 40, Periods 44, "
        + "EpisodesAtMaxStock 48, Episodes 52, Ledger 56, EpisodesBelowOptimum 120")]
    [InlineData(typeof(Ledger), 64, "HoldingCost 0, LostSaleCost 8, OrderCost 16, WasteCost 24, Wasted 32, Stock 40, Orders 48, "
        + "ShortPeriods 56")]
    [InlineData(typeof(PaperShelf), 16, "Real 0, Shadow 8")]
    [InlineData(typeof(Tally), 280, "LargestRegret 0, LargestGap 8, ProductLocations 16, Regret 24, Gap 32, AtOptimum 40, Cost 48, "
        + "Demand 56, Sales 64, StockOuts 72, Periods 80, Episodes 88, EpisodesAtMaxStock 96, Stocked 104, MeanStock 112, Ledger 120, "
        + "EffectiveSampleSize 184, Trapped 192, ServiceLevelAsked 200, Levels 208, LevelsBelow 216, LevelsAbove 224, "
        + "Warehoused 232, WarehouseCost 240, WarehouseStock 248, WarehouseWasted 256, WarehouseAsked 264, WarehouseShipped 272")]
    public void A_struct_that_is_stored_as_raw_bytes_keeps_its_layout(Type type, int size, string offsets) => Assert.Equal(
        (size, offsets),
        (Marshal.SizeOf(type), string.Join(", ", type.GetFields().Select(field => $"{field.Name} {Marshal.OffsetOf(type, field.Name)}"))));

    [Theory]
    [InlineData(typeof(ClockState), "Progress Bytes HasInputs CurveSegments Repair ShardsAreReleased ResultsAreDeleted")]
    [InlineData(typeof(RunEntry), "Run Needs Bytes")]
    [InlineData(typeof(RunProgress), "Run Phase Episode Episodes Units ShareDone Learners Load Problem ProblemIsBadInput IsCollected")]
    [InlineData(typeof(LearnerStanding), "Name EpisodesPlayed TotalRegret MeanRegret MeanGap GapQuantiles ShareAtOptimum "
        + "MeanRealisedCost StockOutRate FillRate")]
    [InlineData(typeof(RunLoad), "ElapsedSeconds WarmUpSeconds EpisodesPlayed EpisodesPerTick TickIntervalSeconds Shards TickSeconds "
        + "MissedTicks LagSeconds Checkpoints CheckpointSeconds ShardSeconds CheckpointIntervalSeconds OldestCheckpoint LastTick Retries "
        + "ReplayedEpisodes Silos Timeline")]
    [InlineData(typeof(SiloLoad), "Silo Shards EpisodesPlayed PeakMemoryBytes")]
    [InlineData(typeof(TickSample), "ElapsedSeconds EpisodesPlayed TickSeconds")]
    [InlineData(typeof(LogHistogram), "Buckets Count Sum Largest")]
    [InlineData(typeof(StoredPlan), "version scenario cells recorded notes")]
    [InlineData(typeof(StoredCell), "episodes groups")]
    [InlineData(typeof(StoredGroup), "units shard_size episode_microseconds bytes_per_unit")]
    [InlineData(typeof(ShardPosition), "shard unit")]
    [InlineData(typeof(PlanNote), "key count text")]
    public void A_record_that_is_stored_as_JSON_keeps_its_names(Type type, string names)
    {
        JsonSerializerContext context = StoredJson.Default.GetTypeInfo(type) is null ? StoredPlanJson.Default : StoredJson.Default;

        Assert.Empty(names.Split(' ').Except(context.GetTypeInfo(type)!.Properties.Select(property => property.Name)));
    }

    [Theory]
    [InlineData(typeof(RunPhase), "Submitting Running Finished Cancelled Failed")]
    [InlineData(typeof(RunNeed), "Clock Client Nothing")]
    public void A_stored_choice_keeps_its_names(Type type, string names) => Assert.Empty(names.Split(' ').Except(Enum.GetNames(type)));

    [Fact]
    public void Orleans_knows_each_grain_and_message_by_an_alias_that_no_renaming_changes() => Assert.Empty(
        ("clock demand-generator product-location run-list shard tick-request tick-reply local`1 run-failed packed-progress "
            + "beside-caller storage-unavailable").Split(' ')
        .Except(typeof(IClockGrain).Assembly.GetTypes().SelectMany(type => type.GetCustomAttributes<AliasAttribute>())
            .Select(alias => alias.Alias)));
}
