namespace SimCluster.Hosting;

/// <summary>What --http shows. The server starts first, so that a port in use is found early; the rest is set as it comes up.</summary>
internal sealed class MonitoredProcess
{
    public Func<bool> IsHealthy { get; set; } = () => false;

    /// <summary>Whether this is a silo of a cluster. Any other process is meant to end, so its end is no cause for an alert.</summary>
    public bool IsServing { get; init; }

    /// <summary>The runs whose metrics this process gives.</summary>
    public RunBoard? Board { get; set; }

    /// <summary>Null in a client.</summary>
    public LocalShards? Shards { get; set; }

    /// <summary>The run that this command plays or follows. A silo has none.</summary>
    public string? OwnRun { get; set; }

    /// <summary>The way to the runs on the live page.</summary>
    public IGrainFactory? Grains { get; set; }
}
