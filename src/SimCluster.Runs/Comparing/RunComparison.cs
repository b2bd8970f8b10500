namespace SimCluster.Runs;

/// <summary>How one side differs from the baseline.</summary>
internal sealed record SideComparison(Side Side, IReadOnlyList<TimingChange> Timings, ResultComparison Results);

/// <summary>Finished runs set side by side. The first side is the baseline, and each other side is compared with it.</summary>
internal sealed class RunComparison
{
    public RunComparison(IReadOnlyList<Side> sides, IReadOnlyList<Guard> guards, CancellationToken stop)
    {
        Sides = sides;
        List<GuardResult> verdicts = [];
        Others = [.. sides.Skip(1).Select(Compare)];
        Guards = verdicts;
        FinishedRun[] runs = [.. sides.SelectMany(side => side.Runs)];
        DifferentKeys =
        [
            .. runs.SelectMany(run => runs[0].Scenario.Differences(run.Scenario)).Select(difference => difference.Key).Distinct()
                .Where(key => sides.Any(side => side.ValueOf(key) != Baseline.ValueOf(key))),
        ];

        SideComparison Compare(Side side)
        {
            // Timings come first, so that a guard which cannot be judged is refused before any large file is read.
            IReadOnlyList<TimingChange> timings = TimingChange.Between(Baseline, side);
            verdicts.AddRange(guards.Where(guard => guard.IsOnTiming).Select(guard => guard.Judge(Baseline, side, timings)));

            // Runs with one seed have the same results, so one run stands for each side. Two with the same seed can be paired.
            FinishedRun before = Baseline.Runs.FirstOrDefault(run => side.Runs.Any(other => ShareASeed(run, other)), Baseline.Runs[0]);
            var results = new ResultComparison(before, side.Runs.FirstOrDefault(run => ShareASeed(before, run), side.Runs[0]), stop);
            verdicts.AddRange(guards.Where(guard => !guard.IsOnTiming).Select(guard => guard.Judge(side, results)));
            return new SideComparison(side, timings, results);
        }
    }

    public IReadOnlyList<Side> Sides { get; }

    public Side Baseline => Sides[0];

    public IReadOnlyList<SideComparison> Others { get; }

    /// <summary>The keys of the scenarios on which any side differs from the baseline.</summary>
    public IReadOnlyList<string> DifferentKeys { get; }

    public IReadOnlyList<GuardResult> Guards { get; }

    public bool GuardsHeld => Guards.All(guard => guard.Held);

    private static bool ShareASeed(FinishedRun first, FinishedRun second) => first.Scenario["seed"] == second.Scenario["seed"];
}
