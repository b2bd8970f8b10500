namespace SimCluster.Grains.Tests.OwnLearners;

public sealed record SlipOptions(string Slip = "");

/// <summary>A plug-in's learner that holds 1, or 5 in a promotion, and makes the slip that its options name.</summary>
[Algorithm("slips")]
public sealed class SlippingLearner(LearningTask task, SlipOptions options) : ILearner, IPromotionListener, IPlacesOrders, IRunsWarehouse
{
    private int _episodes;

    public Policy Policy { get; } = new(task.Periods, 1);

    public void Announce(int episode, ReadOnlySpan<bool> isPromoted) =>
        Policy.SetLevels([.. Enumerable.Repeat(options.Slip == "high" && episode == 2 ? 99 : isPromoted[0] ? 5 : 1, task.Periods)]);

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        if (++_episodes == 3 && options.Slip == "throws")
        {
            throw new InvalidOperationException("Slipped.");
        }
    }

    public int Order(int period, int onHand, ReadOnlySpan<int> due) => Math.Max(25 - onHand - due.ToArray().Sum(), 0);

    public void Ship(int period, double stock, Span<double> shipments) => shipments[0] *= options.Slip == "starves" ? 0 : 1;

    public double Restock(int period, double stock, ReadOnlySpan<double> due, ReadOnlySpan<double> asked, ReadOnlySpan<double> positions) =>
        Math.Max(130 - stock - due.ToArray().Sum() - positions.ToArray().Sum(), 0);

    /// <summary>This is a slip too, whenever a promotion has changed the levels.</summary>
    public bool Replan() => false;

    public void Save(BinaryWriter writer) => writer.Write(_episodes);

    public void Load(BinaryReader reader) => _episodes = options.Slip == "forgets" ? 0 : reader.ReadInt32();
}
