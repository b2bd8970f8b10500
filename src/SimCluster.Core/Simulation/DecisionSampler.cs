namespace SimCluster.Core.Simulation;

/// <summary>Chooses the decisions that are timed. Reading the clock costs a tenth of a quick decision, so few are.</summary>
/// <param name="Report">Receives the learner's index and the time that it took, in Stopwatch ticks. With none, nothing is timed.</param>
/// <param name="Offset">Differs between product-locations, so that every episode is timed in some of them.</param>
internal readonly record struct DecisionSampler(Action<int, long>? Report, int Offset)
{
    /// <summary>A prime, so that the sample does not fall in step with the ticks.</summary>
    public const int OneIn = 127;

    /// <summary>The first episode is left out, because it also compiles the learner's code.</summary>
    public bool Times(int episode) => (uint)(episode + Offset) % OneIn == 0 && episode > 0 && Report is not null;
}
