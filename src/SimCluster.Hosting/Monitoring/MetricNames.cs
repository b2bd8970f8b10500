using static SimCluster.Hosting.ObservedMetric;

namespace SimCluster.Hosting;

/// <summary>Every metric and label, as Prometheus sees it. A name that ends in _total is a counter, and any other a gauge.</summary>
internal static class MetricNames
{
    public const string RunLabel = "run", LearnerLabel = "learner", PercentileLabel = "percentile";

    private static readonly double[] TickShares = [0.5, 0.9, 0.99, 1];

    public static IReadOnlyList<ObservedMetric> Own { get; } =
    [
        OfLearner("simcluster_regret_mean", "Cumulative regret per product-location.", learner => learner.MeanRegret),
        OfLearner("simcluster_regret_fleet", "Cumulative regret, added over the fleet.", learner => learner.TotalRegret),
        OfLearner("simcluster_gap_mean", "The next episode's expected cost above the optimum, on average.", learner => learner.MeanGap),
        SpreadOfLearner(
            "simcluster_gap_spread", "Percentiles of the gap over the fleet.",
            learner => LearnerStanding.QuantileShares.Zip(learner.GapQuantiles)),
        OfLearner("simcluster_at_optimum_ratio", "The share of product-locations with a gap of 0.", learner => learner.ShareAtOptimum),
        OfLearner("simcluster_realised_cost_mean", "Cumulative cost paid per product-location.", learner => learner.MeanRealisedCost),
        OfLearner("simcluster_stock_out_ratio", "The share of periods so far that ended with no stock.", learner => learner.StockOutRate),
        OfLearner("simcluster_fill_ratio", "The share of demand so far that was met.", learner => learner.FillRate),
        OfLearner("simcluster_episodes_total", "Episodes played over the fleet. A replay counts once.", learner => learner.EpisodesPlayed),

        OfRun("simcluster_run_running", "1 while the run has episodes to play.", run => run.Phase == RunPhase.Running ? 1 : 0),
        OfRun("simcluster_run_failed", "1 if the run has stopped on an error.", run => run.Phase == RunPhase.Failed ? 1 : 0),
        OfRun("simcluster_run_product_locations", "The size of the fleet, over all cells of a sweep.", run => run.ProductLocations),
        OfRun("simcluster_episode_reached", "The episodes that every product-location has played.", run => run.Episode),
        OfRun("simcluster_episode_last", "The episode at which the run ends.", run => run.Episodes),
        OfRun("simcluster_progress_ratio", "The share of the run that is done. It also moves within a tick.", run => run.ShareDone),

        OfRun("simcluster_ticks_total", "Ticks that have ended.", run => run.Load.TickSeconds.Count),
        OfRun("simcluster_tick_seconds_total", "The time that ticks took.", run => run.Load.TickSeconds.Sum),
        SpreadOfRun(
            "simcluster_tick_latency_seconds", "Percentiles of the time of a tick, over the run so far.",
            run => TickShares.Where(_ => run.Load.TickSeconds.Count > 0).Select(share => (share, run.Load.TickSeconds.Quantile(share)))),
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
}

/// <summary>An instrument of a library, by its own name. Orleans describes none, and promtool wants help for each.</summary>
internal sealed record BorrowedMetric(string Instrument, string? Help = null, string? Label = null, string? Rename = null);
