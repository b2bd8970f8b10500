using System.Diagnostics.Metrics;
using Label = System.Collections.Generic.KeyValuePair<string, object?>;

namespace SimCluster.Hosting;

/// <summary>What one scrape sees, so that all of a run's figures are of the same tick.</summary>
internal sealed record ProcessSnapshot(IReadOnlyList<RunProgress> Runs, LocalShards? Shards, bool IsServing, DateTimeOffset Now);

/// <summary>A metric that is read from state when it is scraped. Nothing is counted as work is done, so a replay adds nothing.</summary>
internal sealed record ObservedMetric(string Name, string Help, Func<ProcessSnapshot, IEnumerable<Measurement<double>>> Read)
{
    public bool IsCounter => Name.EndsWith("_total", StringComparison.Ordinal);

    public static ObservedMetric OfSilo(string name, string help, Func<LocalShards, double> read) =>
        new(name, help, seen => seen.Shards is { } shards ? [new Measurement<double>(read(shards))] : []);

    public static ObservedMetric OfRun(string name, string help, Func<RunProgress, double> read) =>
        new(name, help, seen => seen.Runs.Select(run => new Measurement<double>(read(run), Of(run))));

    /// <summary>A series for each of some parts of a run, such as its groups. A part whose value is NaN has none.</summary>
    public static ObservedMetric OfParts<T>(
        string name, string help, Func<RunProgress, IEnumerable<T>> parts, Func<T, double> read, Func<T, Label[]> labels) =>
        new(name, help, seen =>
            from run in seen.Runs
            from part in parts(run)
            let value = read(part)
            where !double.IsNaN(value)
            select new Measurement<double>(value, (Label[])[Of(run), .. labels(part)]));

    /// <summary>A run has these only if it is paced, and only once a tick has ended.</summary>
    public static ObservedMetric OfPace(string name, string help, Func<PaceLoad, double> read) =>
        OfParts(name, help, run => run.Load.Pace() is { TickSeconds.Count: > 0 } pace ? new[] { pace } : [], read, _ => []);

    public static ObservedMetric OfGroup(string name, string help, Func<GroupStanding, double> read) => OfParts(
        name, help, run => run.Groups, read,
        group => [new(MetricNames.GroupLabel, group.Group), new(MetricNames.LearnerLabel, group.Learner)]);

    /// <summary>A scenario may state one threshold twice, but a scrape must not have two series with the same labels.</summary>
    public static ObservedMetric OfThreshold(string name, string help, Func<ThresholdResult, double> read) => OfParts(
        name, help, run => run.Thresholds.DistinctBy(result => Describe(result.Threshold)), read,
        result => [new(MetricNames.ThresholdLabel, Describe(result.Threshold))]);

    /// <summary>It is 0 once the run has ended, when nothing is awaited any more.</summary>
    public static ObservedMetric Age(string name, string help, Func<RunProgress, DateTimeOffset> since) => new(name, help, seen =>
        from run in seen.Runs
        let seconds = run.Phase == RunPhase.Running ? Math.Max(0, (seen.Now - since(run)).TotalSeconds) : 0
        select new Measurement<double>(seconds, Of(run)));

    public static ObservedMetric SpreadOfRun(string name, string help, Func<RunProgress, IEnumerable<(double Share, double Value)>> read) =>
        new(name, help, seen =>
            from run in seen.Runs
            from point in read(run)
            select new Measurement<double>(point.Value, Of(run), Percentile(point.Share)));

    public static ObservedMetric OfLearner(string name, string help, Func<LearnerStanding, double> read) =>
        OfParts(name, help, run => run.Learners, read, learner => [Of(learner)]);

    public static ObservedMetric SpreadOfLearner(
        string name, string help, Func<RunProgress, int, IEnumerable<(double Share, double Value)>> read) => new(name, help, seen =>
        from run in seen.Runs
        from learner in run.Learners.Index()
        from point in read(run, learner.Index)
        where !double.IsNaN(point.Value)
        select new Measurement<double>(point.Value, Of(run), Of(learner.Item), Percentile(point.Share)));

    private static string Describe(Threshold threshold) =>
        $"{(threshold.Min is { } min ? $"{min} <= " : "")}{threshold.Subject}{(threshold.Max is { } max ? $" <= {max}" : "")}";

    private static Label Of(RunProgress run) => new(MetricNames.RunLabel, run.Run);

    private static Label Of(LearnerStanding learner) => new(MetricNames.LearnerLabel, learner.Name);

    private static Label Percentile(double share) => new(MetricNames.PercentileLabel, $"{100 * share:0}");
}
