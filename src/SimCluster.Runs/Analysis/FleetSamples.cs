namespace SimCluster.Runs;

/// <summary>A product-location that is kept whole, and one learner's regret there (offline, its gap).</summary>
internal sealed record WorstProductLocation(ShardPlan Shard, ProductLocationResult ProductLocation, double Loss);

/// <summary>The few product-locations that a report shows one by one: each learner's worst, and an even sample of all.</summary>
internal sealed class FleetSamples(RunPlan plan)
{
    private const int WorstKept = 5, EvenKept = 300;

    private readonly long _fleetSize = plan.ProductLocations;
    private long _seen;

    /// <summary>By learner, worst first. Among equals the earliest are kept.</summary>
    public List<WorstProductLocation>[] Worst { get; } = [.. plan.LearnerNames.Select(_ => new List<WorstProductLocation>())];

    public List<ProductLocationResult> Even { get; } = [];

    /// <summary>Those that kept their latest periods.</summary>
    public List<(ShardPlan Shard, ProductLocationResult Ended)> Traced { get; } = [];

    public void Add(ShardPlan shard, ProductLocationResult result)
    {
        if (result.Learners[0].Trace.Length > 0 && Traced.Count < ShardSource.MostTraced)
        {
            Traced.Add((shard, result));
        }

        if (_seen++ * EvenKept >= Even.Count * _fleetSize)
        {
            Even.Add(result);
        }

        for (int learner = 0; learner < Worst.Length; learner++)
        {
            List<WorstProductLocation> worst = Worst[learner];
            double loss = Scoring.Read(plan.Scoring.Exact, result.Learners[learner].Score);
            int place = worst.Count;
            while (place > 0 && worst[place - 1].Loss < loss)
            {
                place--;
            }

            if (place < WorstKept)
            {
                worst.Insert(place, new WorstProductLocation(shard, result, loss));
                worst.RemoveRange(Math.Min(WorstKept, worst.Count), Math.Max(0, worst.Count - WorstKept));
            }
        }
    }
}
