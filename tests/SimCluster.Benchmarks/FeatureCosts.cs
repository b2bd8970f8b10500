using System.Text.Json;

namespace SimCluster.Benchmarks;

/// <summary>What a real shelf, sharing and moving demand cost: the whole process's CPU time with each, over that without it.</summary>
internal static class FeatureCosts
{
    private const string Supply = "supply={lead_time: 2, order_periods: [1, 4], pack_size: 6}", Shares = "learners.1.share=product";
    private const string Thompson = "learners=[{algorithm: thompson, estimator: period-wise, draws: exact}]";
    private const string LockStep = "clock.episodes_per_tick=1";
    private const string LeadTime = "supply={lead_time: 2}", Forecast = "learners=[{algorithm: forecast, share: product}]";

    private static readonly (string Title, int Products, int Periods, int Episodes, string[] Changes)[] BesideC =
    [
        ("fixed, lead time 2", 100, 12, 2048, [LeadTime, "learners=[{algorithm: fixed, levels: 35}]"]),
        ("shared forecast, lead time 2", 5, 12, 2048, [LeadTime, Forecast]),
        ("the same, a short run of a chain", 100, 7, 104, [LeadTime, Forecast]),
        ("informed with supply", 100, 7, 520, [Supply, "learners=[{algorithm: informed}]"]),
    ];

    private static readonly (string Title, string Scenario, string[] Both, string[] With, string[] Without)[] Pairs =
    [
        ("thompson with supply, over without", "bench-poisson", ["periods=7", "episodes=104", "fleet.products=30", Thompson], [Supply], []),
        ("sharing every episode, over lock-step", "bench-poisson", ["episodes=104"], [Shares], [LockStep]),
        ("the same, both in lock-step", "bench-poisson", ["episodes=104", "fleet.products=50", LockStep], [Shares], []),
        ("sharing every 16th, over a free run", "bench-poisson", ["episodes=520"], [Shares, "learners.1.share_every=16"], []),
        ("sharing: 1,000 stores, over 100", "bench-poisson", ["episodes=104", "fleet.products=10", Shares], ["fleet.locations=1000"], []),
        ("sharing: 1,040 episodes, over 104", "bench-poisson", ["fleet={locations: 1000}", Shares], ["episodes=1040"], ["episodes=104"]),
        ("moving demand, over steady", "chain-moving", [], [], ["demand.trend=null", "demand.year=null", "demand.promotions=null"]),
    ];

    public static int Run(string tool, int rounds)
    {
        tool = SideBySide.FindTool(tool);
        using var scratch = new ScratchFolder();
        string compiled = BaselineComparison.Compile(scratch);
        SideBySide.PrintMachine(rounds);
        foreach ((string title, int products, int periods, int episodes, string[] changes) in BesideC)
        {
            string[] all = [$"fleet.products={products}", $"periods={periods}", $"episodes={episodes}", .. changes];
            Print($"{title}: periods a second, over C's", rounds, () =>
                (100.0 * products * periods * episodes / CpuSeconds(tool, "bench-poisson", all), PeriodsPerSecondOfC(compiled)));
        }

        foreach ((string title, string scenario, string[] both, string[] with, string[] without) in Pairs)
        {
            Print(title, rounds, () => (CpuSeconds(tool, scenario, [.. both, .. with]), CpuSeconds(tool, scenario, [.. both, .. without])));
        }

        return 0;
    }

    private static double PeriodsPerSecondOfC(string compiled) =>
        12 * JsonElement.Parse(TimedProgram.Run(compiled, "poisson", "1000", "2048").Output)
            .GetProperty("episodes_per_cpu_second").GetDouble();

    private static double CpuSeconds(string tool, string scenario, string[] changes)
    {
        using var scratch = new ScratchFolder();
        string[] run = ["run", SideBySide.PathOf($"Scenarios/{scenario}.yaml"), "--out", scratch.PathOf("out")];
        return TimedProgram.Run(tool, [.. run, .. SideBySide.Setting(changes)]).CpuSeconds;
    }

    private static void Print(string title, int rounds, Func<(double First, double Second)> measure)
    {
        (double First, double Second)[] measured = [.. Enumerable.Range(0, rounds).Select(_ => measure())];
        (IEnumerable<double> firsts, IEnumerable<double> seconds) = (measured.Select(one => one.First), measured.Select(one => one.Second));
        (double first, double second) = (SideBySide.Median(firsts), SideBySide.Median(seconds));
        Console.WriteLine(
            $"{title,-58}{first / second,6:F3}   by round {SideBySide.RangeOfRatios(firsts, seconds)}   {first:#,0.#} / {second:#,0.#}");
    }
}
