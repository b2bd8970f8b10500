using Orleans.Runtime.Messaging;
using Polly;

namespace SimCluster.Grains;

/// <summary>Why a try failed, in the user's words, and whether the trouble has lasted long enough to tell them.</summary>
internal readonly record struct FailedTry(string Cause, bool HasLasted);

/// <summary>Repeats work that is safe to repeat, until it succeeds or fails for good.</summary>
internal static class Retry
{
    /// <summary>Awaits without throwing, and stays on the grain's scheduler.</summary>
    public const ConfigureAwaitOptions Quietly = ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext;

    private static readonly ResiliencePropertyKey<Action<FailedTry>?> Listener = new(nameof(Listener));

    /// <summary>The waits stay short, because recovery from a fault waits on them.</summary>
    private static readonly ResiliencePipeline Pipeline = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(4),
            MaxDelay = TimeSpan.FromSeconds(1),
            ShouldHandle = last =>
                new(last.Outcome.Exception is not (null or RunFailedException) && !last.Context.CancellationToken.IsCancellationRequested),
            OnRetry = last =>
            {
                var failure = new FailedTry(CauseOf(last.Outcome.Exception!), HasLasted: last.RetryDelay.TotalSeconds >= 1);
                last.Context.Properties.GetValue(Listener, null)?.Invoke(failure);
                return default;
            },
        })
        .Build();

    public static async Task UntilKnown(Func<Task> work, CancellationToken stop, Action<FailedTry>? onFailure = null)
    {
        ResilienceContext context = ResilienceContextPool.Shared.Get(continueOnCapturedContext: true, stop);
        context.Properties.Set(Listener, onFailure);
        await Pipeline.ExecuteAsync(_ => new ValueTask(work()), context);
        ResilienceContextPool.Shared.Return(context);
    }

    private static string CauseOf(Exception failure) =>
        failure is TimeoutException or OrleansMessageRejectionException or ConnectionFailedException or SiloUnavailableException
            ? "A silo does not answer."
            : failure.Message.Split('\n')[0];
}
