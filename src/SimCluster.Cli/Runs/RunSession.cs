using System.Diagnostics;

namespace SimCluster.Cli;

/// <summary>Takes a folder's run from wherever it stands to its written outputs. `run` and `resume` both end here.</summary>
internal sealed class RunSession(RunFolder folder, RunHost host, CancellationToken stop)
{
    private static readonly TimeSpan PatienceForClock = TimeSpan.FromSeconds(10);

    private RunProgress? _found, _latest, _end;
    private RunPlan? _plan;
    private bool _hasBegun;

    /// <summary>Returns the exit code. <paramref name="newPlan"/> is null when resuming.</summary>
    public async Task<int> Finish(RunPlan? newPlan, bool repair)
    {
        using var view = new RunProgressView(folder.Manifest.Run);
        IGrainFactory grains = await host.Enter(folder);
        try
        {
            var client = new RunClient(grains, folder.Manifest.Run, stop)
            {
                OnTrouble = view.Trouble,
                IsWatched = host.IsWatched,
                Stalls = host.WatchStalls(folder.Manifest.Run, view.Trouble),
            };
            RunPlan plan = _plan = newPlan is null ? await Recover(client) : await Submit(client, newPlan);
            await RunCollection.CancelReplaced(folder.Replaced, stop);
            await client.Start(repair);
            _end = await client.Follow(progress =>
            {
                if (_latest is null && RunNotes.OnWaves(plan, progress) is { } waves)
                {
                    Terminal.Warn(waves.Text);
                }

                _latest = progress;
                host.ClientBoard?.Post(progress);
                view.Show(plan, progress);
            });
            view.Dispose();
            RunSummary summary = await WriteOutputs(client, plan.EndingAt(CheckFinished(_end).Episode), _end);
            int exitCode = summary.ThresholdsHeld ? ExitCode.Done : ExitCode.ThresholdFailed;
            folder.Finish(plan, exitCode);
            RunResultPrinter.Print(summary, folder.Root);
            string report = Path.GetFullPath(Path.Combine(folder.Root, RunWriter.ReportFile));
            _latest = _end with { Thresholds = summary.Thresholds, ReportPath = report };
            await ShowEnding(run => LiveStatus.Of(run, isFollowed: true) with { Finding = summary.Finding });
            await Conclude(grains, _latest);
            return exitCode;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && (_hasBegun || newPlan is null))
        {
            view.Dispose();
            await (_end is null && host.Embedded is { } silo ? StopAndSave(silo) : Task.CompletedTask);
            Terminal.Note(host.Embedded is null
                ? $"The run goes on in the cluster as {folder.Manifest.Run}. To follow it and collect its results: {folder.ResumeCommand}"
                : $"Stopped and saved. To finish the run: {folder.ResumeCommand}");
            await ShowEnding(run => LiveStatus.Interrupted(run, folder.ResumeCommand, goesOn: host.Embedded is null));
            return ExitCode.Interrupted;
        }
        catch (RunFailedException failure)
        {
            _latest = _latest is null ? null : _latest with { Problem = failure.Message };
            await ShowEnding(run => LiveStatus.Failed(run, folder.ResumeCommand));
            throw new RunFailedException($"{folder.Root}: {failure.Message}", failure.IsBadInput);
        }
        finally
        {
            host.Embedded?.Dispose();
        }
    }

    /// <summary>The run has moved on since its progress was last heard, and the page must name the episode that was saved.</summary>
    private async Task StopAndSave(EmbeddedSilo silo)
    {
        await host.Users.WatchWhile(silo.StopAndSave());
        if (host.IsWatched && _latest is not null)
        {
            Task<RunProgress> saved = silo.Grains.GetGrain<IClockGrain>(folder.Manifest.Run).Stored().WaitAsync(PatienceForClock);
            await ((Task)saved).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _latest = saved.IsCompletedSuccessfully ? await saved : _latest;
        }
    }

    private Task ShowEnding(Func<RunProgress, LiveStatus> statusOf) =>
        _plan is not null && _latest is not null ? host.ShowEnding(_plan, _latest, statusOf(_latest)) : Task.CompletedTask;

    /// <summary>A cluster may refuse the run, so the folder changes only once it has agreed. An embedded run is stored there.</summary>
    private async Task<RunPlan> Submit(RunClient client, RunPlan plan)
    {
        if (folder.Manifest.Redis is null)
        {
            Begin();
            await client.Submit(plan, folder.Manifest.MemoryLimit);
            return plan;
        }

        try
        {
            await client.Submit(plan, folder.Manifest.MemoryLimit);
        }
        catch (RunFailedException refusal) when (refusal.IsBadInput)
        {
            throw new BadInputException(folder.Manifest.Redis, refusal.Message);
        }

        Begin();
        return plan;

        void Begin()
        {
            folder.Begin(plan);
            _hasBegun = true;
        }
    }

    private async Task<RunPlan> Recover(RunClient client)
    {
        _found = await client.Progress();
        if (_found is { Phase: not RunPhase.Submitting })
        {
            return await client.Plan();
        }

        Terminal.Note("Nothing of this run was saved, so it starts from its first episode.");
        RunPlan plan = ScenarioInput.Read(folder.ScenarioPath, [], host.Users, stop, OldDefaults.OfFormat(folder.Manifest.Format));
        RequireSameHistory(plan);
        await client.Submit(plan, folder.Manifest.MemoryLimit);
        return plan;
    }

    private void RequireSameHistory(RunPlan plan)
    {
        string files = string.Join(", ", plan.InputFiles);
        if (plan.Source.HasInputs && folder.Manifest.HistoryDigest is null)
        {
            Terminal.Warn($"The run reads {files} again. If that has changed since the run was started, so will the results.");
        }
        else if (folder.Manifest.HistoryDigest != RunManifest.DigestOfHistory(plan))
        {
            throw new BadInputException(
                files, "The history has changed since the run started. Put the old one back, or start again with `run --force`.");
        }
    }

    private static RunProgress CheckFinished(RunProgress end) => end switch
    {
        { Phase: RunPhase.Finished, IsCollected: false } => end,
        { Phase: RunPhase.Finished } => throw new RunFailedException(
            "Its results were collected into another folder, and the cluster has deleted them. Run its scenario.yaml to get them again.",
            true),
        { Phase: RunPhase.Cancelled } =>
            throw new RunFailedException("The run was cancelled. Run its scenario.yaml to start it again.", false),
        _ => throw new RunFailedException(end.Problem ?? "The run has stopped. Resume it.", end.ProblemIsBadInput),
    };

    private async Task<RunSummary> WriteOutputs(RunClient client, RunPlan plan, RunProgress end)
    {
        using var writer = new RunWriter(plan, folder.Draft);
        using (CellArchive? reused = ReusedCells.Open(plan, folder.ReusedPath))
        {
            await new ResultGatherer(plan, client, reused, stop).GatherInto(writer, folder.Draft);
        }

        return writer.Finish(await client.Ticks(), end, Figures(end.Load));
    }

    /// <summary>This process's own figures describe the run only as far as it played it.</summary>
    private ProcessFigures Figures(RunLoad load)
    {
        long siloPeak = load.Silos.Select(silo => silo.PeakMemoryBytes).DefaultIfEmpty().Max();
        if (host.Embedded is null)
        {
            return new ProcessFigures(load.ElapsedSeconds, null, siloPeak);
        }

        using var process = Process.GetCurrentProcess();
        double seconds = (DateTime.Now - process.StartTime).TotalSeconds + (_found?.Load.ElapsedSeconds ?? 0);
        double? cpuSeconds = _found is null ? Environment.CpuUsage.TotalTime.TotalSeconds + host.Users.CpuSeconds : null;
        return new ProcessFigures(seconds, cpuSeconds, Math.Max(siloPeak, ProcessMemory.ReadPeakBytes()));
    }

    /// <summary>Tells the clock how the thresholds came out, for `status` and the metrics, and lets the stored state go.</summary>
    private async Task Conclude(IGrainFactory grains, RunProgress judged)
    {
        host.ClientBoard?.Post(judged);
        await RunCollection.Confirm(grains, judged, deletesResults: host.Embedded is null && !folder.Manifest.KeepsState, stop);
        if (!folder.Manifest.KeepsState)
        {
            host.Embedded?.Dispose();
            folder.DeleteState();
        }
    }
}
