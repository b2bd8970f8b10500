using System.Diagnostics;
using System.Text;

namespace SimCluster.Hosting;

/// <summary>The live page's figures. All readers share one answer, so their number and their haste cost a run nothing.</summary>
internal sealed class LiveFeed(MonitoredProcess process)
{
    public const int MostEndedRuns = 3;

    /// <summary>An answer that was slow to make is kept for longer, so that making them takes a small part of one core.</summary>
    private const double RestPerWork = 25, ShortestRestSeconds = 0.5, LongestRestSeconds = 10;

    private static readonly TimeSpan PatienceOfReader = TimeSpan.FromSeconds(10), PatienceForCluster = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PatienceAtTheEnd = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private LiveRun[] _known = [];
    private Task<byte[]?>? _answer;
    private long _keepUntil;

    public LastWord LastWord { get; } = new();

    /// <summary>Makes the last answer, with the process's own run as it ended. A slow cluster leaves the curves as they were.</summary>
    public async Task End(LiveRun ended)
    {
        using var giveUp = new CancellationTokenSource(PatienceAtTheEnd);
        LiveRun[] known = _known;
        LiveRun before = known.FirstOrDefault(run => run.IsOwn) ?? ended;
        Task<LiveRun?> reading = Complete(ended.Progress, before, new RunClient(process.Grains!, ended.Progress.Run, giveUp.Token), new());
        await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ended = ended with { Curves = ((reading.IsCompletedSuccessfully ? await reading : null) ?? before).Curves, IsOwn = true };
        LastWord.Say(Encoding.UTF8.GetBytes(LivePage.Json([ended, .. known.Where(run => !run.IsOwn)], isClosing: true)));
    }

    /// <summary>Makes the last answer from the runs as they last stood, unless there is one already.</summary>
    public void End(string farewell) =>
        LastWord.Say(LastWord.IsSaid ? [] : Encoding.UTF8.GetBytes(LivePage.Json(_known, isClosing: true, farewell)));

    /// <summary>UTF-8 JSON, or null if the cluster does not answer in time.</summary>
    public async Task<byte[]?> Read()
    {
        Task<byte[]?> answer;
        lock (_gate)
        {
            bool isStale = _answer is null || (_answer.IsCompleted && Environment.TickCount64 >= _keepUntil);
            answer = _answer = isStale ? Task.Run(Refresh) : _answer!;
        }

        await ((Task)answer.WaitAsync(PatienceOfReader)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return answer.IsCompleted ? await answer : null;
    }

    /// <summary>Every running run, newest first, and then the latest that ended.</summary>
    public static IEnumerable<RunProgress> Choose(IReadOnlyList<RunProgress> oldestFirst) => oldestFirst
        .Where(run => run.Phase == RunPhase.Running)
        .Reverse()
        .Concat(oldestFirst
            .Where(run => run.Phase is not (RunPhase.Running or RunPhase.Submitting))
            .OrderByDescending(run => run.Load.LastTick)
            .Take(MostEndedRuns));

    private async Task<byte[]?> Refresh()
    {
        using var giveUp = new CancellationTokenSource(PatienceForCluster);
        var work = new Stopwatch();
        try
        {
            IGrainFactory? grains = process.Grains;
            List<LiveRun> runs = [];
            foreach (RunProgress progress in Choose(grains is null ? [] : await ClusterRuns.List(grains, giveUp.Token)))
            {
                LiveRun? known = _known.FirstOrDefault(run => run.Progress.Run == progress.Run);
                if (await Complete(progress, known, new RunClient(grains!, progress.Run, giveUp.Token), work) is { } run)
                {
                    runs.Add(run with { IsOwn = progress.Run == process.OwnRun });
                }
            }

            _known = [.. runs];
            work.Start();
            return Encoding.UTF8.GetBytes(LivePage.Json(runs));
        }
        catch (Exception failure) when (giveUp.IsCancellationRequested || failure is RunFailedException)
        {
            return null;
        }
        finally
        {
            double restSeconds = Math.Clamp(RestPerWork * work.Elapsed.TotalSeconds, ShortestRestSeconds, LongestRestSeconds);
            _keepUntil = Environment.TickCount64 + (long)(1000 * restSeconds);
        }
    }

    /// <summary>Null if the run's records cannot be read, which must not hide the other runs.</summary>
    private static async Task<LiveRun?> Complete(RunProgress progress, LiveRun? known, RunClient client, Stopwatch work)
    {
        try
        {
            known ??= new LiveRun(await client.Plan(), progress, []);
            work.Start();
            List<CurvePoint> points = [.. known.Curves];
            int segments = await client.ReadCurves(points.AddRange, known.CurveSegments, LivePage.CellsShown(known.Plan));
            return new LiveRun(known.Plan, progress, points) { CurveSegments = segments };
        }
        catch (Exception unreadable) when (unreadable is RunFailedException or BadInputException)
        {
            return null;
        }
        finally
        {
            work.Stop();
        }
    }
}
