using System.Runtime.ExceptionServices;

namespace SimCluster.Core.Simulation;

/// <summary>Lets a shard's product-locations wait for each other within one call, which costs far less than a call for each step.</summary>
internal sealed class Rendezvous(int members)
{
    private readonly Lock _lock = new();
    private TaskCompletionSource _round = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _arrived;
    private Exception? _failure;

    /// <summary>Ends when every member has come, and the work, which all of them must name, has been done once.</summary>
    public Task Meet(Func<Task> work)
    {
        TaskCompletionSource round;
        lock (_lock)
        {
            round = _round;
            if (_failure is not null || ++_arrived < members)
            {
                return round.Task;
            }

            (_round, _arrived) = (new(TaskCreationOptions.RunContinuationsAsynchronously), 0);
        }

        _ = Finish(round, work);
        return round.Task;
    }

    /// <summary>Says that a member will never come, so that the others fail instead of waiting for ever.</summary>
    public void Break(Exception failure)
    {
        lock (_lock)
        {
            _failure ??= failure;
            _round.TrySetCanceled();
        }
    }

    /// <summary>Waits for the members' turns, and throws the first failure among them. All later ones only follow from it.</summary>
    public async Task<T> Outcome<T>(Task<T> turns)
    {
        await ((Task)turns).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }

        return await turns;
    }

    private async Task Finish(TaskCompletionSource round, Func<Task> work)
    {
        try
        {
            await work().ConfigureAwait(false);
            round.SetResult();
        }
        catch (Exception failure)
        {
            Break(failure);
            round.SetCanceled();
        }
    }
}
