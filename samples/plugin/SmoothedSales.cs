using SimCluster.Core.Inventory;
using SimCluster.Core.Learning;

namespace SamplePlugin;

/// <summary>The learner's options in a scenario, as in options: {weight: 0.1, margin: 3}.</summary>
public sealed record SmoothingOptions(double Weight = 0.2, int Margin = 2);

/// <summary>Holds each period's smoothed sales, and a margin.</summary>
[Algorithm("smoothed-sales")]
public sealed class SmoothedSales(LearningTask task, SmoothingOptions options) : ILearner
{
    private readonly double[] _means = [.. Enumerable.Repeat((double)task.MaxStock, task.Periods)];

    /// <inheritdoc/>
    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    /// <inheritdoc/>
    public void Observe(ReadOnlySpan<Observation> episode)
    {
        for (int period = 0; period < episode.Length; period++)
        {
            _means[period] += episode[period].IsMissing ? 0 : options.Weight * (episode[period].Sales - _means[period]);
        }
    }

    /// <inheritdoc/>
    public bool Replan() => Policy.SetLevels([.. _means.Select(mean => Math.Min((int)Math.Round(mean) + options.Margin, task.MaxStock))]);

    /// <inheritdoc/>
    public void Save(BinaryWriter writer) => Array.ForEach(_means, writer.Write);

    /// <inheritdoc/>
    public void Load(BinaryReader reader)
    {
        for (int period = 0; period < _means.Length; period++)
        {
            _means[period] = reader.ReadDouble();
        }
    }
}
