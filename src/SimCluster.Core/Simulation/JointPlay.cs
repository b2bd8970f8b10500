using System.Diagnostics;

namespace SimCluster.Core.Simulation;

/// <summary>Plays product-locations in step: each plays in a turn of its own up to the next stop, and then they meet.</summary>
internal sealed class JointPlay(IReadOnlyList<IJointStep> steps, IMembers members)
{
    private const double WantedSeconds = 0.25;

    /// <summary>The steps that have met, and whose result the members have yet to take.</summary>
    private readonly List<IJointStep> _met = [];
    private bool _isOpen;

    public Func<int, EpisodeListener?> ListenerOf { get; init; } = _ => null;

    public Func<int, DecisionSampler> SamplerOf { get; init; } = _ => default;

    /// <summary>
    /// How many to play at once. No estimate can know what the steps cost, so this follows the time that they have taken.
    /// </summary>
    public int EpisodesAtOnce { get; private set; } = 1;

    /// <summary>Plays the episodes between two counts, and writes a reading of each learner at each stop.</summary>
    public async Task Play(int from, int to, Func<int, ReadOnlyMemory<double>> demandOf, int[] stops, Func<int, Memory<Reading>> readingsOf)
    {
        (long started, int periods, int learners) = (Stopwatch.GetTimestamp(), members[0].Setup.Periods, members[0].Setup.Learners.Count);
        await Meet(from, _isOpen ? [] : [.. steps.Where(step => step.Open(members))]).ConfigureAwait(false);
        _isOpen = true;
        for (int episode = from, read = 0; episode < to || read < stops.Length || _met.Count > 0;)
        {
            // Borrowed shelves play on at once, so a score that is due, or what a meeting has brought, first needs a turn of its own.
            bool readsFirst = (read < stops.Length && stops[read] == episode && steps.Any(step => step.BorrowsShelves))
                || (members.AreBorrowed && _met.Exists(step => step.HasResults));
            int end = readsFirst ? episode : Math.Min(to, steps.Min(step => step.NextStop(episode)));
            IJointStep[] due = [.. steps.Where(step => step.NextStop(episode) == end)];
            Range played = ((episode - from) * periods)..((end - from) * periods);
            foreach (IJointStep step in end > episode ? steps : [])
            {
                await step.Before(members, episode, place => demandOf(place)[played]).ConfigureAwait(false);
            }

            // A score at a meeting is read after it, so that the gaps of a curve add up to its regret.
            int next = Array.FindIndex(stops, read, stop => stop > end || (stop == end && due.Length > 0)) is >= 0 and int later
                ? later
                : stops.Length;
            await members.TakeTurns((place, member) =>
            {
                DecisionSampler sampler = SamplerOf(place);
                foreach (IJointStep step in _met)
                {
                    step.Resume(place, member, sampler);
                }

                Span<Reading> readings = readingsOf(place).Span[(read * learners)..];
                member.PlayAndRead(demandOf(place).Span[played], stops.AsSpan(read..next), readings, ListenerOf(place), sampler);
            }).ConfigureAwait(false);
            (episode, read) = (end, next);
            await Meet(episode, due).ConfigureAwait(false);
        }

        double affordable = (to - from) * WantedSeconds / Stopwatch.GetElapsedTime(started).TotalSeconds;
        EpisodesAtOnce = (int)Math.Clamp(affordable, 1, Math.Min(4.0 * EpisodesAtOnce, ushort.MaxValue));
    }

    private async Task Meet(int episode, IJointStep[] due)
    {
        _met.Clear();
        foreach (IJointStep step in due)
        {
            await step.Meet(members, episode).ConfigureAwait(false);
            _met.Add(step);
        }
    }
}
