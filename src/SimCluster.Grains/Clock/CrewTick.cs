namespace SimCluster.Grains;

/// <summary>
/// Plays a tick on shards that wait for each other. They are called in turns: each goes as far as the pools' totals allow, and the last
/// one's sums let all go on in the next turn.
/// </summary>
/// <param name="size">The number of shards.</param>
/// <param name="mostInFlight">The most calls at once.</param>
/// <param name="call">Calls the shard at a place in the crew, until it answers.</param>
/// <param name="restart">Makes the shard at a place forget all that it has played.</param>
internal sealed class CrewTick(int size, int mostInFlight, Func<int, Task<TickReply>> call, Func<int, Task> restart)
{
    /// <summary>A pool that loses its memory costs a turn, so a few turns without progress prove nothing.</summary>
    private const int MostIdleTurns = 5;

    private readonly TickReply?[] _replies = new TickReply?[size];

    public async Task<byte[][]> Play()
    {
        for (int idleTurns = 0; Unfinished() is [_, ..] unfinished;)
        {
            int?[] before = [.. unfinished.Select(place => _replies[place]?.WaitsAt)];
            await ForEach(unfinished, async place => _replies[place] = await call(place));
            bool isIdle = !before.Contains(null) && before.SequenceEqual(unfinished.Select(place => _replies[place]!.WaitsAt));
            if ((idleTurns = isIdle ? idleTurns + 1 : 0) == MostIdleTurns)
            {
                // A shard has lost its checkpoint, and needs totals that are no longer kept. Only all together can work them out again.
                await RestartAll();
                Array.Clear(_replies);
            }
        }

        return [.. _replies.Select(reply => reply!.Tally!)];
    }

    public Task RestartAll() => ForEach([.. Enumerable.Range(0, size)], restart);

    private int[] Unfinished() => [.. Enumerable.Range(0, size).Where(place => _replies[place]?.Tally is null)];

    private async Task ForEach(int[] places, Func<int, Task> act)
    {
        var inFlight = new Queue<Task>();
        foreach (int place in places)
        {
            await (inFlight.Count < mostInFlight ? Task.CompletedTask : inFlight.Dequeue());
            inFlight.Enqueue(act(place));
        }

        while (inFlight.TryDequeue(out Task? acting))
        {
            await acting;
        }
    }
}
