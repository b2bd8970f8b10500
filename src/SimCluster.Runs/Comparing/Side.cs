namespace SimCluster.Runs;

/// <summary>One side of a comparison: a run, or several runs of one scenario, whose spread shows the noise in their timings.</summary>
internal sealed record Side(string Name, IReadOnlyList<FinishedRun> Runs)
{
    /// <summary>Reads a run's folder, or a folder whose own folders are runs.</summary>
    public static Side Read(string folder)
    {
        if (!Directory.Exists(folder))
        {
            string fault = File.Exists(folder) ? "This is a file." : "There is no such folder.";
            throw new BadInputException(
                folder.Trim() == "" ? "compare" : folder, $"{fault} Give the folder that a run wrote, or a folder of such folders.");
        }

        string[] folders = FinishedRun.IsIn(folder)
            ? [folder]
            : [.. Directory.GetDirectories(folder).Where(FinishedRun.IsIn).Order(StringComparer.Ordinal)];
        if (folders.Length == 0)
        {
            throw new BadInputException(folder, "Neither this folder nor any folder in it holds a run. Give a folder that a run wrote.");
        }

        FinishedRun[] runs = [.. folders.Select(FinishedRun.Read)];
        foreach (FinishedRun run in runs)
        {
            if (run.Scenario.Differences(runs[0].Scenario).FirstOrDefault(key => !MayDifferWithinASide(key.Steps)).Key is { } key)
            {
                throw new BadInputException(run.Folder, $"Its {Wording.Quote(key)} differs from that of {runs[0].Folder}, " +
                    "and the runs of one side must repeat one scenario. Move it out, or name each run as a side of its own.");
            }
        }

        return new Side(Path.TrimEndingDirectorySeparator(folder), runs);
    }

    /// <summary>The values that its runs give to a key, each once. It is null if none of them has the key.</summary>
    public string? ValueOf(string key) =>
        Runs.Select(run => run.Scenario[key]).OfType<string>().Distinct().ToArray() is [_, ..] values ? string.Join(", ", values) : null;

    private static bool MayDifferWithinASide(string[] key) => key is ["name" or "seed" or "tags" or "thresholds", ..];
}
