namespace SimCluster.Runs;

/// <summary>What the command's own process has used. CPU time is null where other processes did some of the work.</summary>
internal sealed record ProcessFigures(double WallSeconds, double? CpuSeconds, long PeakMemoryBytes);
