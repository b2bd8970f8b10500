using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>Receives the records of one episode, counted from 0, as a learner (or the logging policy, as learner 0) saw them.</summary>
internal delegate void EpisodeListener(int learner, int episode, ReadOnlySpan<Observation> seen);

/// <summary>A learner's score, and in an offline study the effective size of the log that it was fitted to.</summary>
internal readonly record struct Reading(Score Score, double EffectiveSampleSize, WarehouseShare Warehouse = default);

/// <summary>One product in one location, with every learner of the run.</summary>
internal abstract class ProductLocation(ProductLocationSetup setup)
{
    public ProductLocationSetup Setup => setup;

    public int EpisodesPlayed { get; private set; }

    public static ProductLocation Create(ProductLocationSetup setup, RandomSource random) =>
        setup.Logging is { } logging ? new OfflineProductLocation(setup, logging, random) : new OnlineProductLocation(setup, random);

    /// <summary>Plays the next whole episodes.</summary>
    public void Play(ReadOnlySpan<double> demand, EpisodeListener? listener = null, DecisionSampler sampler = default)
    {
        PlayEpisodes(demand, listener, sampler);
        EpisodesPlayed += demand.Length / setup.Periods;
    }

    /// <summary>Plays the next whole episodes, and reads each learner whenever the count of episodes reaches one of the stops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PlayAndRead(
        ReadOnlySpan<double> demand, ReadOnlySpan<int> stops, Span<Reading> readings, EpisodeListener? listener, DecisionSampler sampler)
    {
        (int periods, int learners) = (setup.Periods, setup.Learners.Count);
        for (int stop = 0; stop < stops.Length; stop++)
        {
            int values = (stops[stop] - EpisodesPlayed) * periods;
            Play(demand[..values], listener, sampler);
            demand = demand[values..];
            ReadAll(readings.Slice(stop * learners, learners), sampler);
        }

        if (!demand.IsEmpty)
        {
            Play(demand, listener, sampler);
        }
    }

    public void ReadAll(Span<Reading> byLearner, DecisionSampler sampler)
    {
        for (int learner = 0; learner < byLearner.Length; learner++)
        {
            byLearner[learner] = Read(learner, sampler);
        }
    }

    /// <summary>Scores a learner as it stands. Offline, this fits it to the log so far.</summary>
    public abstract Reading Read(int learner, DecisionSampler sampler = default);

    public abstract Policy PolicyOf(int learner);

    /// <summary>For a joint step, which changes a learner between episodes.</summary>
    public virtual Player PlayerOf(int learner) => throw new InvalidOperationException("No learner of an offline study has a shelf.");

    /// <summary>A learner that is fitted to a log does not explore, so by default its levels are the settled ones too.</summary>
    public virtual FinalLevels LevelsOf(int learner) => new(PolicyOf(learner).Levels.ToArray(), PolicyOf(learner).Levels.ToArray());

    /// <summary>The paper's effective sample size for this learner, or NaN if it does not keep the counts that define one.</summary>
    public abstract double EffectiveSampleSize(int learner);

    public void Save(BinaryWriter writer)
    {
        writer.Write(EpisodesPlayed);
        SaveState(writer);
    }

    public void Load(BinaryReader reader)
    {
        EpisodesPlayed = reader.ReadInt32();
        LoadState(reader);
    }

    protected abstract void PlayEpisodes(ReadOnlySpan<double> demand, EpisodeListener? listener, DecisionSampler sampler);

    protected abstract void SaveState(BinaryWriter writer);

    protected abstract void LoadState(BinaryReader reader);
}
