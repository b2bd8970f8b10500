using System.Text.Json;

namespace SimCluster.Benchmarks;

/// <summary>Runs two builds of the tool on the same work, to show how a change has moved its time and its memory.</summary>
internal static class BuildComparison
{
    private const string Quick = "learners.1.draws=quick", Adaptive = "learners.1.estimator=adaptive";

    private static readonly Workload[] s_workloads =
    [
        new("bench-bimodal", "bench-bimodal"),
        new("bench-poisson", "bench-poisson"),
        new("lock-step", "bench-poisson", "episodes=200", "clock.episodes_per_tick=1"),
        new("thompson", "bench-thompson"),
        new("thompson-quick", "bench-thompson") { OnlyNew = [Quick] },
        new("adaptive-quick", "bench-thompson", Adaptive) { OnlyNew = [Quick] },
        new("smallest", "bench-poisson", "episodes=1", "fleet={}"),
        new("fit", Scenario: null),
        new("solve", Scenario: null),
        new("million", "million") { IsLong = true },
        new("million-alive", "million", "clock.episodes_per_tick=65") { IsLong = true },
    ];

    public static int Run(string oldTool, string newTool, string[] names, int rounds)
    {
        string[] known = [.. s_workloads.Select(workload => workload.Name)];
        if (names.Except(known).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no workload '{unknown}'. Name any of {string.Join(", ", known)}.");
            return 2;
        }

        (oldTool, newTool) = (SideBySide.FindTool(oldTool), SideBySide.FindTool(newTool));
        SideBySide.PrintMachine(rounds);
        Console.WriteLine("A ratio under 1 means that the new build needs less.\n");
        PrintRow("Workload", "Figure", "Old", "New", "New over old", "By round");
        foreach (Workload workload in s_workloads.Where(workload => names.Length == 0 ? !workload.IsLong : names.Contains(workload.Name)))
        {
            Compare(workload, oldTool, newTool, rounds);
        }

        return 0;
    }

    private static void Compare(Workload workload, string oldTool, string newTool, int rounds)
    {
        using var scratch = new ScratchFolder();
        string output = scratch.PathOf("out");
        string[] arguments = Prepare(workload, scratch, output);
        List<Dictionary<string, double>> oldRuns = [], newRuns = [];
        (string Tool, string[] Arguments, List<Dictionary<string, double>> Runs)[] turns =
            [(oldTool, arguments, oldRuns), (newTool, [.. arguments, .. SideBySide.Setting(workload.OnlyNew)], newRuns)];
        for (int round = 0; round < rounds; round++)
        {
            Array.ForEach(turns, turn => turn.Runs.Add(Measure(turn.Tool, turn.Arguments, output, workload)));

            // Whichever build runs second finds the caches warm, so they swap places.
            Array.Reverse(turns);
        }

        foreach (string figure in oldRuns[0].Keys)
        {
            double[] olds = [.. oldRuns.Select(run => run[figure])], news = [.. newRuns.Select(run => run[figure])];
            (double before, double after) = (SideBySide.Median(olds), SideBySide.Median(news));
            PrintRow(workload.Name, figure, $"{before:N2}", $"{after:N2}", $"{after / before:F3}", SideBySide.RangeOfRatios(news, olds));
        }
    }

    private static Dictionary<string, double> Measure(string tool, string[] arguments, string output, Workload workload)
    {
        TimedProgram run = TimedProgram.Run(tool, arguments);
        Dictionary<string, double> figures = new() { ["CPU s"] = run.CpuSeconds, ["wall s"] = run.WallSeconds };
        if (workload.Scenario is not null)
        {
            JsonElement summary = JsonElement.Parse(File.ReadAllText(Path.Combine(output, "summary.json")));
            figures["MiB"] = summary.GetProperty("performance").GetProperty("peak_memory_bytes").GetDouble() / (1 << 20);
            figures["regret"] = summary.GetProperty("learners")[0].GetProperty("mean_regret").GetDouble();
        }

        if (Directory.Exists(output))
        {
            Directory.Delete(output, recursive: true);
        }

        return figures;
    }

    /// <summary>Writes any input that the workload needs, and returns the tool's arguments.</summary>
    private static string[] Prepare(Workload workload, ScratchFolder scratch, string output) => workload.Name switch
    {
        "fit" => ["fit", WriteTenMillionRows(scratch), "--periods", "7", "--holding", "1", "--lost-sale", "3", "--out", output],
        "solve" => ["solve", Repository.PathOf("examples/seasonal-chain.yaml")],
        _ => ["run", SideBySide.PathOf($"Scenarios/{workload.Scenario}.yaml"), "--out", output, .. SideBySide.Setting(workload.Changes)],
    };

    private static string WriteTenMillionRows(ScratchFolder scratch)
    {
        string path = scratch.PathOf("sales.csv");
        TimedProgram.Run("dotnet", "run", "--file", Repository.PathOf("examples/sales/generate.cs"), "--", path, "1000", "10", "1000");
        return path;
    }

    private static void PrintRow(params object[] cells) => Console.WriteLine("{0,-16}{1,-8}{2,11}{3,11}{4,14}{5,14}", cells);

    private sealed record Workload(string Name, string? Scenario, params string[] Changes)
    {
        /// <summary>Changes that an older build would not know.</summary>
        public string[] OnlyNew { get; init; } = [];

        /// <summary>It takes minutes a round, so it runs only when it is named.</summary>
        public bool IsLong { get; init; }
    }
}
