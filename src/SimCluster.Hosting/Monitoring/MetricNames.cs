using static SimCluster.Hosting.ObservedMetric;

namespace SimCluster.Hosting;

/// <summary>Every metric and label, as Prometheus sees it. A name that ends in _total is a counter, and any other a gauge.</summary>
internal static class MetricNames
{
    public const string RunLabel = "run", LearnerLabel = "learner", PercentileLabel = "percentile", GroupLabel = "group";
    public const string ThresholdLabel = "threshold";

    private static readonly double[] TimeShares = [0.5, 0.9, 0.99, 1];

    /// <summary>An outcome's number is its place here. Final ones come last, so the larger of two reports is the later.</summary>
    private static readonly ThresholdOutcome[] Outcomes =
    [
        ThresholdOutcome.Pending, ThresholdOutcome.Holding, ThresholdOutcome.Failing,
        ThresholdOutcome.NotMeasured, ThresholdOutcome.Held, ThresholdOutcome.Failed,
    ];

    public static IReadOnlyList<ObservedMetric> Own { get; } =
    [
        .. from metric in LearnerMetrics.All
           where metric.Gauge is not null
           select OfLearner($"simcluster_{metric.Gauge!.Value.Name}", metric.Gauge.Value.Help, learner => learner.Of(metric.Name)),
        SpreadOfLearner(
            "simcluster_gap_spread", "Percentiles of the gap over the fleet.",
            (run, learner) => LearnerStanding.QuantileShares.Zip(run.Learners[learner].GapQuantiles)),
        OfLearner(
            "simcluster_recovery_episodes", "The episodes that it took to get over the latest shift in demand, or has taken so far.",
            learner => learner.Recovery?.Episodes ?? double.NaN),
        OfLearner("simcluster_episodes_total", "Episodes played over the fleet. A replay counts once.", learner => learner.EpisodesPlayed),
        SpreadOfLearner(
            "simcluster_decision_latency_seconds", "Percentiles of the time of a learner's decision, from a sample of the run so far.",
            (run, learner) => Percentiles(run.Load.DecisionSeconds.ElementAtOrDefault(learner))),
        OfParts(
            "simcluster_worst_loss", "The regret of a learner's ten worst product-locations. In an offline study it is their gap.",
            run => run.Learners.SelectMany(learner => learner.Worst, (learner, worst) => (Learner: learner.Name, Worst: worst)),
            one => one.Worst.Loss,
            one =>
            [
                new(LearnerLabel, one.Learner), new("product", one.Worst.Product), new("location", one.Worst.Location),
                new("cell", $"{one.Worst.Cell + 1}"),
            ]),

        OfGroup("simcluster_group_regret_mean", "Cumulative regret per product-location of a group.", group => group.MeanRegret),
        OfGroup("simcluster_group_gap_mean", "The mean gap of a group's next episode.", group => group.MeanGap),
        OfGroup("simcluster_group_realised_cost_mean", "Cumulative cost per product-location of a group.", group => group.MeanRealisedCost),
        OfGroup("simcluster_group_fill_ratio", "The share of a group's demand so far that was met.", group => group.FillRate),
        OfGroup("simcluster_group_stock_mean", "The mean stock per product-location of a group.", group => group.MeanStock),
        OfGroup("simcluster_group_waste_ratio", "Of the items that left a group's shelves, the share that expired.", one => one.WasteShare),
        OfGroup("simcluster_group_warehouse_cost_mean", "A group's cost of warehouses per product-location.", one => one.WarehouseCost),
        OfGroup("simcluster_group_warehouse_stock_mean", "A group's stock in warehouses per product-location.", one => one.WarehouseStock),
        OfGroup("simcluster_group_warehouse_fill_ratio", "The share of a group's requests that was shipped.", one => one.WarehouseFillRate),

        OfThreshold("simcluster_threshold_failed", "1 once a threshold can no longer hold.", result => result.HasFailed ? 1 : 0),
        OfThreshold("simcluster_threshold_value", "The figure that a threshold limits, as it stands.", result => result.Value),
        OfThreshold(
            "simcluster_threshold_outcome", "0 pending, 1 holding, 2 failing, 3 not measured, 4 held, 5 failed.",
            result => Array.IndexOf(Outcomes, result.Outcome)),

        OfParts(
            "simcluster_run_info", "Always 1. A label has the run's name.", run => new[] { run.Name }, _ => 1,
            name => [new("name", name)]),
        OfParts(
            "simcluster_run_tag", "Always 1. The labels have one of the run's tags.", run => run.Tags, _ => 1,
            tag => [new("tag", tag.Key), new("value", tag.Value)]),
        OfRun("simcluster_run_aborted", "1 if a threshold has ended the run early.", run => run.IsAborted ? 1 : 0),
        OfRun("simcluster_run_running", "1 while the run has episodes to play.", run => run.Phase == RunPhase.Running ? 1 : 0),
        OfRun("simcluster_run_failed", "1 if the run has stopped on an error.", run => run.Phase == RunPhase.Failed ? 1 : 0),
        OfRun("simcluster_run_product_locations", "The size of the fleet, over all cells of a sweep.", run => run.ProductLocations),
        OfRun("simcluster_episode_reached", "The episodes that every product-location has played.", run => run.Episode),
        OfRun("simcluster_episode_last", "The episode at which the run ends.", run => run.Episodes),
        OfRun("simcluster_demand_shifts", "The shifts in demand that have come so far.", run => run.Shifts),
        OfRun("simcluster_promoted_ratio", "The share of the fleet that is promoted in the next episode.", run => run.SharePromoted),
        OfRun("simcluster_progress_ratio", "The share of the run that is done. It also moves within a tick.", run => run.ShareDone),

        OfPace("simcluster_pace_asked", "The ticks a second that were asked for, over the run so far.", pace => pace.AskedPace()),
        OfPace("simcluster_pace_held", "The ticks a second that were held, over the run so far.", pace => pace.HeldPace()),
        OfPace("simcluster_pace_asked_seconds_total", "The time that the schedule gave the ticks so far.", pace => pace.AskedSeconds),
        OfPace("simcluster_pace_held_seconds_total", "That time, plus any by which the run fell behind.", pace => pace.HeldSeconds),
        OfPace("simcluster_response_seconds_total", "The response times of all ticks, added up.", pace => pace.ResponseSeconds.Sum),
        SpreadOfRun(
            "simcluster_response_latency_seconds", "Percentiles of the time from when a tick was due until it ended, over the run so far.",
            run => Percentiles(run.Load.Pace().ResponseSeconds)),

        OfRun("simcluster_ticks_total", "Ticks that have ended.", run => run.Load.TickSeconds.Count),
        OfRun("simcluster_tick_seconds_total", "The time that ticks took.", run => run.Load.TickSeconds.Sum),
        SpreadOfRun(
            "simcluster_tick_latency_seconds", "Percentiles of the time of a tick, over the run so far.",
            run => Percentiles(run.Load.TickSeconds)),
        Age("simcluster_tick_age_seconds", "The time since the last tick ended.", run => run.Load.LastTick),
        OfRun("simcluster_tick_interval_seconds", "The pace that was asked for, or 0.", run => run.Load.TickIntervalSeconds),
        OfRun("simcluster_missed_ticks_total", "Ticks of a paced run that ended after the next was due.", run => run.Load.MissedTicks),
        OfRun("simcluster_lag_seconds", "How far a paced run was behind its schedule at its last tick.", run => run.Load.LagSeconds),
        OfRun("simcluster_shard_seconds_total", "Time spent on ticks and checkpoints, added over shards.", run => run.Load.ShardSeconds),
        OfRun("simcluster_checkpoints_total", "Shard checkpoints written.", run => run.Load.Checkpoints),
        OfRun("simcluster_checkpoint_seconds_total", "Time spent on checkpoints, added over shards.", run => run.Load.CheckpointSeconds),
        Age("simcluster_checkpoint_age_seconds", "The age of the oldest shard checkpoint.", run => run.Load.OldestCheckpoint),
        OfRun("simcluster_checkpoint_interval_seconds", "The planned time between checkpoints.", run => run.Load.CheckpointIntervalSeconds),
        OfRun("simcluster_retries_total", "Calls to shards that were made again.", run => run.Load.Retries),
        OfRun("simcluster_replayed_episodes_total", "Product-location episodes played again.", run => run.Load.ReplayedEpisodes),

        OfSilo("simcluster_silo_shards", "Shards on this silo.", shards => shards.Count),
        OfSilo("simcluster_silo_product_locations", "Product-location grains on this silo.", shards => shards.ProductLocations),
        new("simcluster_process_serving", "1 in a silo of a cluster, and 0 in a command that ends with its run.",
            seen => [new(seen.IsServing ? 1 : 0)]),
    ];

    /// <summary>
    /// The instruments of .NET and Orleans that are shown, and the one label that each may keep. Any that is recorded for each grain
    /// call or activation is left out, since a tick makes one for every product-location. A counter is added up over the labels that
    /// it loses, but a gauge is not, so a gauge must keep its label.
    /// </summary>
    public static IReadOnlyList<BorrowedMetric> Borrowed { get; } =
    [
        new("dotnet.process.cpu.time", Label: "cpu.mode"),
        new("dotnet.process.cpu.count", Rename: "dotnet.process.cpus"),
        new("dotnet.process.memory.working_set"),
        new("dotnet.gc.collections", Label: "gc.heap.generation"),
        new("dotnet.gc.pause.time"),
        new("dotnet.gc.heap.total_allocated"),
        new("dotnet.thread_pool.queue.length"),
        new("dotnet.monitor.lock_contentions"),
        new("dotnet.exceptions"),
        new("orleans-catalog-activations", "Active grains on this silo.", Label: "grain_type"),
        new("orleans-app-requests-timedout", "Grain calls that timed out."),
        new("orleans-messaging-rejected", "Messages that were rejected."),
        new("orleans-messaging-expired", "Messages that expired before they were handled."),
        new("orleans-messaging-sent-failed", "Messages that could not be sent."),
        new("orleans-messaging-pings-reply-missed", "Probes of other silos that had no answer."),
        new("orleans-scheduler-long-running-turns", "Grain turns that held a thread for too long."),
        new("orleans-gateway-connected-clients", "Clients connected to this silo's gateway."),
        new("orleans-watchdog-health-checks-failed", "Orleans' checks of its own parts that failed."),
    ];

    private static IEnumerable<(double Share, double Value)> Percentiles(LogHistogram? times) =>
        times is { Count: > 0 } ? TimeShares.Select(share => (share, times.Quantile(share))) : [];
}

/// <summary>An instrument of a library, by its own name. Orleans describes none, and promtool wants help for each.</summary>
internal sealed record BorrowedMetric(string Instrument, string? Help = null, string? Label = null, string? Rename = null);
