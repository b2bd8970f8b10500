using System.Diagnostics;

namespace SimCluster.Grains;

/// <summary>A shard's side of playing in step: every member has a call open at once, and one that fails must free the others.</summary>
internal sealed class JointPlay(IReadOnlyList<IJointStep> steps, int members)
{
    private const double WantedStepSeconds = 0.25;

    public IReadOnlyList<IJointStep> Steps => steps;

    public Rendezvous All { get; } = new(members);

    /// <summary>No estimate can know what the joint steps cost, so this follows the time that they have taken.</summary>
    public int EpisodesPerStep { get; private set; } = 1;

    public async Task<T[]> CallAll<T>(Func<int, ValueTask<T>> call, int episodes)
    {
        long started = Stopwatch.GetTimestamp();
        T[] answers = await All.Outcome(Task.WhenAll(Enumerable.Range(0, members).Select(member => Watch(call(member)))));
        double affordable = episodes * WantedStepSeconds / Stopwatch.GetElapsedTime(started).TotalSeconds;
        EpisodesPerStep = episodes == 0 ? EpisodesPerStep
            : (int)Math.Clamp(affordable, 1, Math.Min(4.0 * EpisodesPerStep, ushort.MaxValue));
        return answers;
    }

    private async Task<T> Watch<T>(ValueTask<T> call)
    {
        try
        {
            return await call.ConfigureAwait(false);
        }
        catch (Exception failure)
        {
            All.Break(failure);
            throw;
        }
    }
}
