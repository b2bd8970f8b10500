namespace SimCluster.Cli;

/// <summary>The list of the files that SimCluster has written in a folder, each with its owner. Only these may be removed.</summary>
internal static class WrittenFiles
{
    public const string FileName = ".simcluster-files";

    /// <summary>The owners. Each replaces only its own files, so `fit` into a run's folder leaves the run's other results.</summary>
    public const string Run = "run", RunState = "run-state", Fit = "fit", Reproduce = "reproduce", Compare = "compare";
    public const string Capacity = "capacity";

    public static Dictionary<string, string> Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        IEnumerable<(string Name, string Owner)> listed = File.Exists(path)
            ? File.ReadLines(path).Select(line => line.Split('\t')).Where(cells => cells.Length == 2).Select(cells => (cells[0], cells[1]))
            : [];

        // An edited list must not reach outside the folder.
        return listed.Where(file => !Path.IsPathRooted(file.Name) && !file.Name.Contains("..")).DistinctBy(file => file.Name)
            .ToDictionary();
    }

    public static void Write(string path, Dictionary<string, string> owners) => OutputFile.WriteAllText(
        path, string.Concat(owners.Select(file => $"{file.Key}\t{file.Value}\n").Order(StringComparer.Ordinal)));
}
