using System.Collections.ObjectModel;
using System.Text.Json.Serialization;

namespace SimCluster.Runs;

internal enum RunPhase
{
    Submitting,
    Running,
    Finished,
    Cancelled,
    Failed,
}

/// <summary>A run as its clock last saw it.</summary>
/// <param name="Run">The run's id, unique in its cluster.</param>
/// <param name="Phase">Finished means that every result is stored.</param>
/// <param name="Episode">The episodes that every product-location has played.</param>
/// <param name="Episodes">The length of the run, or of its longest cell.</param>
/// <param name="ProductLocations">The product-locations of all cells.</param>
internal sealed record RunProgress(
    string Run, RunPhase Phase, int Episode, int Episodes, [property: JsonPropertyName("Units")] long ProductLocations)
{
    /// <summary>From 0 to 1. It also moves within a tick.</summary>
    public double ShareDone { get; init; }

    /// <summary>Each learner over all cells, as of <see cref="Episode"/>. Empty before the first tick ends.</summary>
    public IReadOnlyList<LearnerStanding> Learners { get; init; } = [];

    /// <summary>The scenario's name. A run of format 1 has none.</summary>
    public string Name { get => field ?? ""; init; }

    public IReadOnlyDictionary<string, string> Tags { get => field ?? ReadOnlyDictionary<string, string>.Empty; init; }

    /// <summary>Each learner in each named group, over all cells. A sweep with more names than a fleet may have gives the first.</summary>
    public IReadOnlyList<GroupStanding> Groups { get => field ?? []; init; }

    /// <summary>In the scenario's order, as they stand. The client that collects the run settles any that the clock cannot.</summary>
    public IReadOnlyList<ThresholdResult> Thresholds { get => field ?? []; init; }

    /// <summary>The shifts in demand that have come, up to the next episode.</summary>
    public int Shifts { get; init; }

    /// <summary>The share of the fleet that is promoted in the next episode.</summary>
    public double SharePromoted { get; init; }

    /// <summary>Whether a threshold is ending the run early, or has.</summary>
    public bool IsAborted { get; init; }

    /// <summary>The user's own learners, with the versions that every shard must have.</summary>
    public IReadOnlyList<UserCode> UserCode { get => field ?? []; init; }

    public IReadOnlyList<UserCodeChange> UserCodeChanges { get => field ?? []; init; }

    public RunLoad Load { get; init; } = new();

    /// <summary>Why the run failed, or why it cannot move on at present.</summary>
    public string? Problem { get; init; }

    /// <summary>Whether a failure lies in what the user gave or stored.</summary>
    public bool ProblemIsBadInput { get; init; }

    /// <summary>Whether a client has written the results to its folder.</summary>
    public bool IsCollected { get; init; }

    /// <summary>Where that client wrote the report, on its own machine.</summary>
    public string? ReportPath { get; init; }

    /// <summary>The ticks of the whole run.</summary>
    public int Ticks() => ((Episodes - 1) / Load.EpisodesPerTick) + 1;
}

/// <summary>One learner over the fleet. Regret and cost are cumulative; gaps are those of the policies to be played next.</summary>
internal sealed record LearnerStanding(string Name)
{
    private readonly Dictionary<string, double> _metrics = [];

    /// <summary>The shares of the fleet for which <see cref="GapQuantiles"/> gives the gap.</summary>
    public static IReadOnlyList<double> QuantileShares { get; } = [0.1, 0.5, 0.9, 0.99, 1];

    /// <summary>The episodes played, over all product-locations.</summary>
    public long EpisodesPlayed { get; init; }

    /// <summary>From a histogram, so within 5% of the true quantile. The last, the largest gap, is exact.</summary>
    public IReadOnlyList<double> GapQuantiles { get; init; } = [];

    /// <summary>The live ones of <see cref="LearnerMetrics"/>, by name.</summary>
    [JsonPropertyName("Retail")]
    public IReadOnlyDictionary<string, double> Metrics
    {
        get => _metrics;
        init => value?.ToList().ForEach(metric => _metrics[metric.Key] = metric.Value);
    }

    /// <summary>Formats 1 and 2 stored this metric and the next six under these names alone.</summary>
    public double TotalRegret { get => Of("total_regret"); init => _metrics["total_regret"] = value; }

    public double MeanRegret { get => Of("mean_regret"); init => _metrics["mean_regret"] = value; }

    public double MeanGap { get => Of("mean_final_gap"); init => _metrics["mean_final_gap"] = value; }

    public double ShareAtOptimum { get => Of("share_at_optimum"); init => _metrics["share_at_optimum"] = value; }

    public double MeanRealisedCost { get => Of("mean_realised_cost"); init => _metrics["mean_realised_cost"] = value; }

    public double StockOutRate { get => Of("stock_out_rate"); init => _metrics["stock_out_rate"] = value; }

    public double FillRate { get => Of("fill_rate"); init => _metrics["fill_rate"] = value; }

    /// <summary>From the latest shift, if there has been one.</summary>
    public Recovery? Recovery { get; init; }

    /// <summary>Up to ten, with the highest regret first. In an offline study it is the highest gap.</summary>
    public IReadOnlyList<WorstStanding> Worst { get => field ?? []; init; }

    public double Of(string metric) => _metrics.GetValueOrDefault(metric, double.NaN);
}

/// <summary>One learner over one group. The figures mean what those of <see cref="LearnerStanding"/> do.</summary>
internal sealed record GroupStanding(
    string Group, string Learner, long ProductLocations, double MeanRegret, double MeanGap, double MeanRealisedCost, double FillRate)
{
    public double MeanStock { get; init; }

    public double WasteShare { get; init; }

    public double WarehouseCost { get; init; }

    public double WarehouseStock { get; init; }

    public double WarehouseFillRate { get; init; }
}

/// <summary>A product-location in which a learner does badly. <paramref name="Loss"/> is its regret, or offline its gap.</summary>
internal sealed record WorstStanding(string Product, string Location, int Cell, double Loss);
