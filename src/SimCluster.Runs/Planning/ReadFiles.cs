namespace SimCluster.Runs;

/// <summary>Reads each of a scenario's files once for all the cells that read it in the same way.</summary>
internal sealed class ReadFiles(IProgress<double>? progress, CancellationToken cancellation)
{
    private readonly Dictionary<string, RecordedSales> _tables = [];
    private readonly Dictionary<(string Path, string? Learner, string Namesake, int Periods), LevelsFile> _levels = [];

    public RecordedSales SalesOf(HistorySpec source, int periods)
    {
        string key = string.Join('\0', source.Options.Select(set => $"{set.Option.Key}={set.Text}").Append($"{source.File} {periods}"));
        SalesReadOptions options = source.Options.Aggregate(
            new SalesReadOptions { Periods = periods, Cancellation = cancellation }, (all, set) => set.Option.Apply(all, set.Text));
        return _tables.TryGetValue(key, out RecordedSales? sales)
            ? sales
            : _tables[key] = new RecordedSales(SalesReader.Read(source.File, options, progress), options.SoldOut, cancellation);
    }

    /// <summary>By the index of their learner.</summary>
    public Dictionary<int, LevelsFile> LevelsOf(CellSpec cell) => cell.LearnersWithLevelsFiles.ToDictionary(index => index, index =>
    {
        (string path, string? learner) = cell.Learners[index].LevelsFile!.Value;
        (string, string?, string Namesake, int) key = (path, learner, cell.Learners[index].Name, cell.Periods);
        return _levels.TryGetValue(key, out LevelsFile? file)
            ? file
            : _levels[key] =
                new LevelsFile(path, cell.Periods, learner, key.Namesake, new SalesReadOptions { Cancellation = cancellation });
    });
}
