using System.Text.Json.Serialization;

namespace SimCluster.Runs;

/// <param name="Index">From 0.</param>
/// <param name="Label">Such as "periods=7; costs.lost_sale=3", or empty without a sweep.</param>
/// <param name="Values">The value of each swept key, as YAML on one line.</param>
/// <param name="Episodes">The length of the run in this cell.</param>
/// <param name="Periods">The periods of an episode.</param>
/// <param name="Learners">With levels of yardsticks left out, since those depend on each product-location's grid.</param>
/// <param name="Groups">A fleet without groups has one, with an empty name.</param>
internal sealed record CellPlan(
    int Index, string Label, IReadOnlyList<string> Values, int Episodes, int Periods,
    IReadOnlyList<NamedLearner> Learners, IReadOnlyList<GroupPlan> Groups)
{
    /// <summary>The first episodes, which count in no total.</summary>
    public int WarmUp { get; init; }

    public int ProductLocations => Groups.Sum(group => group.ProductLocations);
}

/// <param name="Index">From 0 within the cell.</param>
/// <param name="Name">As the user wrote it.</param>
/// <param name="ProductLocations">Its product-locations.</param>
/// <param name="EpisodeMicroseconds">Roughly what one episode of one of them costs, for all learners, at the group's largest grid.</param>
/// <param name="BytesEach">Roughly what one of them holds in memory, without the grain around it.</param>
internal sealed record GroupPlan(int Index, string Name, int ProductLocations, double EpisodeMicroseconds, long BytesEach);

/// <summary>Consecutive product-locations of one group in one cell.</summary>
internal sealed record ShardPlan(int Index, CellPlan Cell, GroupPlan Group, int First, int ProductLocations);

/// <summary>A product-location by its shard, and its place in that shard.</summary>
internal readonly record struct ShardPosition(int Shard, [property: JsonPropertyName("unit")] int Place);
