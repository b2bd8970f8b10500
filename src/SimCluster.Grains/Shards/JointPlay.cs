using System.Diagnostics;

namespace SimCluster.Grains;

/// <summary>A shard's side of playing in step: all members play at once, and a call that fails must free the others.</summary>
internal sealed class JointPlay(IReadOnlyList<IJointStep> steps, int members)
{
    private const double WantedStepSeconds = 0.25;

    public IReadOnlyList<IJointStep> Steps => steps;

    public Rendezvous All { get; } = new(members);

    /// <summary>No estimate can know what the joint steps cost, so this follows the time that they have taken.</summary>
    public int EpisodesPerStep { get; private set; } = 1;

    /// <summary>Sets every member playing, and returns their readings.</summary>
    public async Task<Reading[][]> Play(Func<int, ValueTask<Local<Task<Reading[]>>>> start, int episodes)
    {
        long started = Stopwatch.GetTimestamp();
        ValueTask<Local<Task<Reading[]>>>[] calls = [.. Enumerable.Range(0, members).Select(start)];
        var playing = new Task<Reading[]>[members];
        try
        {
            for (int member = 0; member < members; member++)
            {
                playing[member] = (await calls[member]).Value;
            }
        }
        catch (Exception failure)
        {
            All.Break(failure);
            throw;
        }

        Reading[][] readings = await All.Outcome(Task.WhenAll(playing));
        double affordable = episodes * WantedStepSeconds / Stopwatch.GetElapsedTime(started).TotalSeconds;
        EpisodesPerStep = (int)Math.Clamp(affordable, 1, Math.Min(4.0 * EpisodesPerStep, ushort.MaxValue));
        return readings;
    }
}
