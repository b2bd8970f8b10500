namespace SimCluster.Cli;

/// <summary>Takes the cells that an earlier run has finished, for `run --reuse`.</summary>
internal static class ReusedCells
{
    /// <summary>Marks the cells that the earlier run holds, and copies them, so that `resume` needs only the new run's folder.</summary>
    public static RunPlan Take(RunPlan plan, string earlier, string copyPath)
    {
        string path = Path.Combine(earlier, CellArchive.FileName);
        string? obstacle = plan.SweptKeys.Count == 0 ? "this scenario is not a sweep"
            : !File.Exists(path) ? $"it has no {CellArchive.FileName}, which only a sweep writes, and none did in 0.1.0"
            : plan.Thresholds.Any(
                threshold => threshold.Aborts) ? "a threshold may abort this run, and its cells would then differ in length"
            : plan.Source.HasInputs && plan.Recorded.Count > 0 ? "recording a history needs every cell to be played"
            : plan.Stored.UserCode.Count > 0 ? "nothing can tell whether a learner of your own, or what it reads, has changed since"
            : plan.Stored.ShardsRecord ? "recording these learners needs every cell to be played"
            : null;
        if (obstacle is not null)
        {
            Terminal.Warn($"Reusing 0 of {plan.Cells.Count:N0} cells from {earlier}, because {obstacle}.");
            return plan;
        }

        using var archive = new CellArchive(path);
        StoredCell[] cells = [.. plan.Cells.Select(cell => plan.Stored.Cells[cell.Index] with { IsReused = archive.Holds(plan, cell) })];
        using BinaryWriter copy = CellArchiveWriter.Open(copyPath);
        archive.CopyTo(copy, cells.Where(cell => cell.IsReused).Select(cell => cell.Fingerprint!));

        int reused = cells.Count(cell => cell.IsReused);
        var note =
            new PlanNote("reused_cells", reused, $"Reusing {reused:N0} of {cells.Length:N0} cells from {earlier}." + (reused > 0 ? "" :
            " None would have given the same bytes: the settings differ, or a sweep this small is cut into other shards as it grows."));
        return plan with { Stored = plan.Stored with { Cells = cells, Notes = [.. plan.Notes, note] } };
    }

    public static void RequireFinished(string earlier)
    {
        RunManifest? manifest = RunManifest.TryRead(Path.Combine(earlier, RunFolder.ManifestName));
        if (manifest?.ExitCode is null)
        {
            throw new BadInputException("--reuse", manifest is null
                ? $"{earlier} holds no run. Name the folder that an earlier `run` wrote."
                : $"The run in {earlier} is not finished. Finish it first with `simcluster resume`.");
        }
    }

    /// <summary>Null if the run reuses nothing.</summary>
    public static CellArchive? Open(RunPlan plan, string copyPath)
    {
        CellPlan[] reused = [.. plan.Cells.Where(cell => plan.Stored.Cells[cell.Index].IsReused)];
        CellArchive? archive = reused.Length > 0 && File.Exists(copyPath) ? new CellArchive(copyPath) : null;
        return reused.All(cell => archive?.Holds(plan, cell) == true) ? archive : throw new BadInputException(
            copyPath, "This copy of the reused cells is missing or damaged. Run the scenario again, with or without --reuse.");
    }
}
