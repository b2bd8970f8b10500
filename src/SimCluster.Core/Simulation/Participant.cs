namespace SimCluster.Core.Simulation;

/// <summary>One product-location that plays in step with the others of its shard.</summary>
/// <param name="place">From 0 within the shard.</param>
/// <param name="key">Names it when a learner fails in it.</param>
/// <param name="state">What it plays.</param>
/// <param name="steps">What they do together, in order.</param>
/// <param name="all">Where it waits for the others.</param>
internal sealed class Participant(int place, ProductLocationKey key, ProductLocation state, IReadOnlyList<IJointStep> steps, Rendezvous all)
{
    private bool _isOpen;

    public int Place => place;

    public ProductLocation State => state;

    public Rendezvous All => all;

    /// <summary>Hears its records, if they are to be written out.</summary>
    public EpisodeListener? Listener { get; init; }

    public DecisionSampler Sampler { get; init; }

    /// <summary>Plays whole episodes, and writes a reading of each learner at each of the stops. A failure frees the others.</summary>
    public async Task Play(ReadOnlyMemory<double> demand, int[] stops, Memory<Reading> readings)
    {
        int periods = state.Setup.Periods, learners = state.Setup.Learners.Count;
        try
        {
            for (int step = 0; !_isOpen && step < steps.Count; step++)
            {
                await steps[step].Open(this).ConfigureAwait(false);
            }

            _isOpen = true;
            for (int stop = 0; !demand.IsEmpty || stop < stops.Length;)
            {
                int from = state.EpisodesPlayed, to = NextStop(stop < stops.Length ? stops[stop] : from + (demand.Length / periods));
                if (to == from)
                {
                    state.ReadAll(readings.Span.Slice(stop++ * learners, learners), Sampler);
                    continue;
                }

                ReadOnlyMemory<double> played = demand[..((to - from) * periods)];
                demand = demand[played.Length..];
                for (int step = 0; step < steps.Count; step++)
                {
                    await steps[step].Before(this, played).ConfigureAwait(false);
                }

                state.Play(played.Span, Listener, Sampler);
                for (int step = 0; step < steps.Count; step++)
                {
                    if (steps[step].NextStop(from) == to)
                    {
                        await steps[step].After(this).ConfigureAwait(false);
                        steps[step].Resume(this);
                    }
                }
            }
        }
        catch (Exception failure)
        {
            all.Break((failure as LearnerFailedException)?.In(key) ?? failure);
            throw;
        }
    }

    private int NextStop(int latest)
    {
        for (int step = 0; step < steps.Count; step++)
        {
            latest = Math.Min(latest, steps[step].NextStop(state.EpisodesPlayed));
        }

        return latest;
    }
}
