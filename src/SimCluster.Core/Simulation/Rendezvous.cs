using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace SimCluster.Core.Simulation;

/// <summary>Lets a shard's product-locations wait for each other as they play, which costs far less than a turn for each step.</summary>
internal sealed class Rendezvous(int members)
{
    private readonly Lock _lock = new();
    private List<TaskCompletionSource> _waiting = new(members);
    private Exception? _failure;

    /// <summary>
    /// Ends when every member has come, and the work, which all of them must name, has been done once. The members then go on one
    /// after another on one thread, which is far cheaper than scheduling each.
    /// </summary>
    public ConfiguredTaskAwaitable Meet(Func<Task> work) => Arrive(work).ConfigureAwait(false);

    /// <summary>The same, for a step that hands the wait on to its caller.</summary>
    public Task Arrive(Func<Task> work)
    {
        var member = new TaskCompletionSource();
        lock (_lock)
        {
            if (_failure is not null)
            {
                return Task.FromCanceled(new CancellationToken(canceled: true));
            }

            _waiting.Add(member);
            _ = _waiting.Count == members ? Finish(TakeWaiting(), work) : null;
        }

        return member.Task;
    }

    /// <summary>Says that a member will never come, so that the others fail instead of waiting for ever.</summary>
    public void Break(Exception failure)
    {
        List<TaskCompletionSource> waiting;
        lock (_lock)
        {
            _failure ??= failure;
            waiting = TakeWaiting();
        }

        waiting.ForEach(member => member.SetCanceled());
    }

    /// <summary>Waits for the members' turns, and throws the first failure among them. All later ones only follow from it.</summary>
    public async Task Outcome(Task turns)
    {
        await turns.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }

        await turns;
    }

    private List<TaskCompletionSource> TakeWaiting() => Interlocked.Exchange(ref _waiting, new(members));

    private async Task Finish(List<TaskCompletionSource> waiting, Func<Task> work)
    {
        // Starting afresh leaves the lock, and keeps the stack from growing with every meeting.
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            await work().ConfigureAwait(false);
        }
        catch (Exception failure)
        {
            Break(failure);
            waiting.ForEach(member => member.SetCanceled());
            return;
        }

        waiting.ForEach(member => member.SetResult());
    }
}
