namespace SimCluster.Cli.Tests.Release;

/// <summary>
/// A command whose results are pinned. It runs in Fixtures/scenarios, which holds frozen copies of the examples. Once a case has
/// digests, neither its command nor its files may change: add another case.
/// </summary>
internal sealed record DigestCase(string Name, string Command)
{
    /// <summary>Release 0.1.0 found these intervals by a second method, which differs beyond 128 products or locations.</summary>
    private static readonly string[] IntervalsBeyond128 =
    [
        "comparisons.csv ci_low", "comparisons.csv ci_high", "comparisons.csv verdict", "comparisons.csv winner",
        "summary.json comparisons[].ci_low", "summary.json comparisons[].ci_high",
        "summary.json comparisons[].verdict", "summary.json comparisons[].winner",
        "summary.json winner", "summary.json groups[].winner", "summary.json cells[].winner",
        .. from field in new[] { "final_gap_ci_low", "final_gap_ci_high", "realised_cost_ci_low", "realised_cost_ci_high" }
           from place in new[]
           {
               "cells.csv ", "groups.csv ",
               "summary.json learners[].", "summary.json groups[].learners[].", "summary.json cells[].learners[].",
           }
           select place + field,
    ];

    public static IReadOnlyList<DigestCase> All { get; } = [.. Examples(), .. Learners(), .. Fleets(), .. Fits(), .. OtherCommands()];

    /// <summary>The columns in which release 0.1.0 was wrong, so that its digests of them bind no later release.</summary>
    public string[] CorrectedAfterFirstRelease { get; private init; } = [];

    /// <summary>Those that take more than about two seconds are shrunk.</summary>
    private static DigestCase[] Examples() =>
    [
        Example("quickstart"),
        Example("aggregation-sweep", "--set fleet.products=2 --set fleet.locations=2"),
        Example("continuous"),
        Example("load-test", "--set fleet.products=20 --set fleet.locations=20 --set clock.tick_interval=null "
            + "--set thresholds.1.max=1000"),
        Example("offline-study"),
        Example("seasonal-chain"),
        Example("sales/bakery-backtest"),
        Example("learners/adaptive-elsewhere", "--set fleet.products=1 --set fleet.locations=2"),
        Example("learners/all-learners", "--set fleet.products=2 --set fleet.locations=1"),
        Example("learners/thompson-lumpy", "--set fleet.products=2 --set fleet.locations=2"),
        Example("learners/thompson-poisson", "--set fleet.products=3 --set fleet.locations=2"),
        Example("paper/paper-coverage", "--set fleet.products=20"),
        Example("paper/paper-hard-online") with { CorrectedAfterFirstRelease = IntervalsBeyond128 },
        Example("paper/paper-hard-seasonal") with { CorrectedAfterFirstRelease = IntervalsBeyond128 },
        Example("paper/paper-hard-stationary") with { CorrectedAfterFirstRelease = IntervalsBeyond128 },
        Example("paper/paper-online", "--set fleet.products=12"),
        Example("paper/paper-pessimism") with { CorrectedAfterFirstRelease = IntervalsBeyond128 },
    ];

    private static DigestCase Example(string path, string changes = "") =>
        new($"example-{Path.GetFileName(path)}", $"run examples/{path}.yaml {changes}");

    private static IEnumerable<DigestCase> Learners() =>
        from kind in new[] { "online", "offline", "replay", "resample", "resample-offline" }
        select new DigestCase($"learners-{kind}", $"run {kind}.yaml");

    /// <summary>How a fleet is cut into shards fixes the order of its sums, so there is a fleet for each bound on a shard's size.</summary>
    private static DigestCase[] Fleets() =>
    [
        new("shards-of-256", "run wide.yaml --set fleet.products=128 --set fleet.locations=35"),
        new("shards-bound-by-work", "run heavy.yaml"),
        new("shards-bound-by-checkpoint", "run wide.yaml --set fleet.products=20 --set fleet.locations=20 --set max_stock=180 "
            + "--set episodes=3 --set learners.second.algorithm=sail-ce"),
        new("fleet-of-300-products", "run wide.yaml --set fleet.products=300 --set fleet.locations=3")
        {
            CorrectedAfterFirstRelease = IntervalsBeyond128,
        },
        new("fleet-of-300-locations", "run wide.yaml --set fleet.products=3 --set fleet.locations=300")
        {
            CorrectedAfterFirstRelease = IntervalsBeyond128,
        },
    ];

    private static DigestCase[] Fits() =>
    [
        new("fit-bakery", "fit examples/sales/bakery.csv --periods 7 --holding 1 --lost-sale 3 --holdout 8"),
        Fit("kaplan-meier", "adaptive"),
        .. from algorithm in new[] { "dp-ucb", "greedy", "kaplan-meier", "sales-as-demand", "sail" }
           from estimator in new[] { "period-wise", "aggregated" }
           select Fit(algorithm, estimator),
    ];

    private static DigestCase Fit(string algorithm, string estimator) => new(
        $"fit-{algorithm}-{estimator}",
        "fit shop.csv --periods 3 --holding 1,0.5,1.5 --lost-sale 3 --grid-points 40 --holdout 5 "
        + $"--algorithm {algorithm} --estimator {estimator}");

    private static DigestCase[] OtherCommands() =>
    [
        new("solve-whole-numbers", "solve examples/seasonal-chain.yaml --json --levels 5,5,6,6,9,12,4"),
        new("solve-grid", "solve examples/continuous.yaml --json --levels 7,7,8,8,9.5,9.5,9.5"),
        new("solve-history", "solve examples/sales/bakery-backtest.yaml --json"),
        .. from experiment in new[] { "coverage", "pessimism", "online", "regret-scaling", "gap-scaling" }
           select new DigestCase($"reproduce-{experiment}", $"reproduce {experiment}"),
    ];
}
