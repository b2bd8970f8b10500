namespace SimCluster.Reports;

/// <summary>
/// Writes the stock and sales of the recorded product-locations as sales files, one for each learner that ran a shelf. A run is a
/// pure function of its plan, so they are played again here, unless they depend on others and their shards have kept them.
/// </summary>
internal static class TrajectoryWriter
{
    /// <summary>The files of one cell: one for each learner, or one for the logging policy of an offline study.</summary>
    public static IEnumerable<string> FileNames(RunPlan plan, CellPlan cell)
    {
        string name = plan.Cells.Count > 1 ? $"trajectories-cell-{cell.Index + 1}" : "trajectories";
        string[] safe = [.. plan.LearnerNames.Select(SafeName.Of)];

        // Where two names have one safe form, all are numbered.
        bool clash = safe.Distinct(StringComparer.OrdinalIgnoreCase).Count() < safe.Length;
        return plan.Recorded.Count == 0 ? []
            : plan.Scoring.FitsToLog || safe.Length == 1 ? [$"{name}.csv"]
            : safe.Select((learner, index) => clash ? $"{name}-{index + 1}-{learner}.csv" : $"{name}-{learner}.csv");
    }

    public static void Write(
        RunPlan plan, CellPlan cell, IReadOnlyList<(PlannedProductLocation Plan, Trajectory? Kept)> recorded, string folder,
        CancellationToken stop)
    {
        List<CsvWriter> files = [];
        try
        {
            files.AddRange(FileNames(plan, cell).Select(name =>
                new CsvWriter(Path.Combine(folder, name), "product", "location", "episode", "period", "stock", "sales")));
            foreach ((PlannedProductLocation planned, Trajectory? kept) in recorded)
            {
                if (kept is null)
                {
                    PlayAgain(planned, cell.Episodes, WriterOf(planned, files), stop);
                }
                else
                {
                    kept.Replay(cell.Periods, WriterOf(planned, files));
                }
            }
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private static void PlayAgain(PlannedProductLocation planned, int episodes, EpisodeListener listener, CancellationToken stop)
    {
        var played = ProductLocation.Create(planned.Setup, planned.Random);
        double[] demand = new double[planned.Setup.Periods];
        while (played.EpisodesPlayed < episodes)
        {
            stop.ThrowIfCancellationRequested();
            planned.Setup.DrawDemand(planned.Random, played.EpisodesPlayed, demand);
            played.Play(demand, listener);
        }
    }

    private static EpisodeListener WriterOf(PlannedProductLocation planned, List<CsvWriter> files)
    {
        string key = CsvWriter.Encode(planned.Key.Product, planned.Key.Location);
        return WriteEpisode;

        void WriteEpisode(int learner, int episode, ReadOnlySpan<Observation> seen)
        {
            for (int period = 0; period < seen.Length; period++)
            {
                files[learner].Encoded(key).Number(episode + 1).Number(period + 1)
                    .Number(seen[period].IsMissing ? double.NaN : planned.Setup.Grid.InUnits(seen[period].Stock))
                    .Number(seen[period].IsMissing ? double.NaN : planned.Setup.Grid.InUnits(seen[period].Sales))
                    .EndRow();
            }
        }
    }
}
