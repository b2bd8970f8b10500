using System.Diagnostics;

namespace SimCluster.Plugins;

/// <summary>A process that has been told to stop must first hear from its workers, and one of them may hang.</summary>
internal static class LastAnswers
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200), Slow = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Hung = TimeSpan.FromSeconds(4);

    /// <summary>Waits for the saving to end. It names a learner that holds that up, and soon stops it, unless it is saving.</summary>
    public static async Task Watch(Task saving, IEnumerable<WorkerPool> pools, Action<string> print)
    {
        HashSet<string> said = [];
        while (await Task.WhenAny(saving, Task.Delay(Glance)) != saving)
        {
            foreach ((string learner, Worker worker) in pools.SelectMany(pool => pool.Workers, (pool, worker) => (pool.Learner, worker)))
            {
                if (worker.Owed is not var (call, since) || Stopwatch.GetElapsedTime(since) is var waited && waited < Slow)
                {
                    continue;
                }

                bool givesUp = waited > Hung && call.Method != Call.Save;
                string news = givesUp
                    ? $"warning: The learner {Wording.Quote(learner)} gave no answer in {call.Method}"
                        + $"{(call.Episode is { } episode ? $", in episode {episode + 1}" : "")}, so it may hang, and was stopped. "
                        + "What it played since its last checkpoint will be played again."
                    : $"Waiting for the learner {Wording.Quote(learner)} to answer. A second signal stops at once.";
                if (said.Add(news))
                {
                    print(news);
                }

                _ = givesUp ? worker.Stop(atOnce: true) : null;
            }
        }

        await saving;
    }
}
