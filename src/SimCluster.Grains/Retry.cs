using System.Text.Json;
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

    /// <summary>A silo that is shutting down may throw anything once, so even these faults get a few tries.</summary>
    private const int TriesOfAnIncurableFault = 5;

    private static readonly ResiliencePropertyKey<Action<FailedTry>?> Listener = new(nameof(Listener));

    /// <summary>The waits stay short, because recovery from a fault waits on them.</summary>
    private static readonly ResiliencePipeline Pipeline = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(4),
            MaxDelay = TimeSpan.FromSeconds(1),
            ShouldHandle = last => new(
                last.Outcome.Exception is not (null or RunFailedException) && !last.Context.CancellationToken.IsCancellationRequested
                && !(last.AttemptNumber >= TriesOfAnIncurableFault && IsIncurable(last.Outcome.Exception))),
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
        try
        {
            await Pipeline.ExecuteAsync(_ => new ValueTask(work()), context);
        }
        catch (Exception fault) when (IsIncurable(fault) && !stop.IsCancellationRequested)
        {
            throw RunFailedException.From(fault);
        }

        ResilienceContextPool.Shared.Return(context);
    }

    /// <summary>Lack of memory, and faults in code or in data, which the same work would meet every time.</summary>
    private static bool IsIncurable(Exception failure) => failure.GetBaseException() is OutOfMemoryException or ArgumentException
        or IndexOutOfRangeException or NullReferenceException or InvalidCastException or KeyNotFoundException or ArithmeticException
        or FormatException or JsonException or InvalidDataException or EndOfStreamException;

    private static string CauseOf(Exception failure) =>
        failure is TimeoutException or OrleansMessageRejectionException or ConnectionFailedException or SiloUnavailableException
            ? "A silo does not answer."
            : failure.Message.Split('\n')[0];
}
