namespace SimCluster.Reports;

/// <summary>A row for each tick. It has a folder of its own, because no CSV file beside summary.json may depend on timing.</summary>
internal static class TickFile
{
    public const string Name = "load/ticks.csv";

    public static void Write(RunPlan plan, IReadOnlyList<TickTimes> ticks, string folder)
    {
        string path = Path.Combine(folder, Name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var csv = new CsvWriter(
            path, "tick", "episode", "stage", "due_seconds", "start_seconds", "end_seconds", "tick_seconds", "response_seconds",
            "lag_seconds", "ticks_per_second_asked");
        foreach (TickTimes tick in ticks)
        {
            csv.Number(tick.Tick + 1).Number(tick.Episode).Text(plan.Clock.Schedule?.Stages[tick.Stage].Name ?? "");
            double[] figures =
                [tick.Due, tick.Start, tick.End, tick.TickSeconds(), tick.ResponseSeconds(), tick.LagSeconds(),
                    1 / (tick.NextDue - tick.Due)];
            Array.ForEach(figures, figure => csv.Number(Math.Round(figure, 6)));
            csv.EndRow();
        }
    }
}
