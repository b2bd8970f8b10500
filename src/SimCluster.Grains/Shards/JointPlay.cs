using System.Diagnostics;

namespace SimCluster.Grains;

/// <summary>A shard's side of playing in step: all members play at once, and one that fails must free the others.</summary>
internal sealed class JointPlay(IReadOnlyList<IJointStep> steps, int members)
{
    private const double WantedStepSeconds = 0.25;

    private Participant[]? _participants;

    public IReadOnlyList<IJointStep> Steps => steps;

    public Rendezvous All { get; } = new(members);

    /// <summary>No estimate can know what the joint steps cost, so this follows the time that they have taken.</summary>
    public int EpisodesPerStep { get; private set; } = 1;

    /// <summary>Sets every member playing, and waits until all have played.</summary>
    public async Task Play(
        IProductLocationTurns[] grains, Func<int, DecisionSampler> samplerOf, Func<Participant, Task> start, int episodes)
    {
        long started = Stopwatch.GetTimestamp();
        if (_participants is null)
        {
            var joined = new Participant[members];
            await Turns.Take(grains, place => joined[place] = grains[place].Join(this, place, samplerOf(place)));
            _participants = joined;
        }

        await All.Outcome(Task.WhenAll(Array.ConvertAll(_participants, start.Invoke)));
        double affordable = episodes * WantedStepSeconds / Stopwatch.GetElapsedTime(started).TotalSeconds;
        EpisodesPerStep = (int)Math.Clamp(affordable, 1, Math.Min(4.0 * EpisodesPerStep, ushort.MaxValue));
    }
}
