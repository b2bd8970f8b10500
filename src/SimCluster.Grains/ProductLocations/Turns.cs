namespace SimCluster.Grains;

/// <summary>
/// Gives each of some product-location grains one turn on its own scheduler, as a timer would. They are in their shard's process, so
/// nothing can be lost on the way. A call would add a request and a response, which cost several times what an episode does.
/// </summary>
internal sealed class Turns
{
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Action<int> _work;
    private Exception? _failure;
    private int _left;

    private Turns(Action<int> work, int count) => (_work, _left) = (work, count);

    /// <summary>Does the work for each grain's place in the span. Ends when all have, with the first failure if there was one.</summary>
    public static Task Take(ReadOnlySpan<IProductLocationTurns> grains, Action<int> work)
    {
        var turns = new Turns(work, grains.Length);
        Action<object> take = turns.TakeOne;

        // Orleans would otherwise do this anew for each grain.
        using AsyncFlowControl unflowed = ExecutionContext.SuppressFlow();
        for (int place = 0; place < grains.Length; place++)
        {
            grains[place].Scheduler.QueueAction(take, place);
        }

        return turns._ended.Task;
    }

    private void TakeOne(object place)
    {
        try
        {
            _work((int)place);
        }
        catch (Exception failure)
        {
            Interlocked.CompareExchange(ref _failure, failure, null);
        }

        if (Interlocked.Decrement(ref _left) == 0)
        {
            _ = _failure is null ? _ended.TrySetResult() : _ended.TrySetException(_failure);
        }
    }
}
