namespace SimCluster.Reports;

internal static class SummaryFile
{
    public const string Name = "summary.json";

    public static string? Version => typeof(SummaryFile).Assembly.GetName().Version?.ToString(3);

    public static void Write(RunSummary summary, string folder) =>
        JsonFile.Write(Path.Combine(folder, Name), new RunJson(summary), SummaryJson.Default.RunJson);
}
