using System.Text.Json;

namespace SimCluster.Benchmarks;

/// <summary>
/// Runs the real tool beside DP-LCB written in C and in Numba. The tool is charged for its whole process: start-up, grains, checkpoints
/// and report. The baselines are charged only for their loops.
/// </summary>
internal static class BaselineComparison
{
    public static int Run(string? tool, string? python)
    {
        using var scratch = new ScratchFolder();
        string compiled = Compile(scratch), numbaScript = SideBySide.PathOf("Baselines/dp_lcb_numba.py");
        tool = SideBySide.FindTool(tool ?? BuildTool());
        python = FindNumba(python);

        SideBySide.PrintMachine();
        Console.WriteLine("Other work on this machine lowers every rate, and the busy share most.\n");
        PrintRow("Scenario", "Program", "Episodes/CPU s", "Over C", "By round", "Over Numba", "Cores busy", "CPU s", "Mean regret");
        foreach (string demand in new[] { "bimodal", "poisson" })
        {
            List<Measured> measured = [];
            for (int round = 0; round < SideBySide.Rounds; round++)
            {
                // A baseline plays only part of the fleet, since its rate does not depend on the fleet and the whole would take minutes.
                measured.Add(RunBaseline(demand, "C", compiled, demand, "4000", "2048"));
                measured.Add(RunTool(tool, demand));
                measured.AddRange(python is null ? [] : [RunBaseline(demand, "Numba", python, numbaScript, demand, "1000", "2048")]);
            }

            Print(measured);
        }

        return 0;
    }

    /// <summary>Returns the path of the C baseline's program.</summary>
    public static string Compile(ScratchFolder scratch)
    {
        string compiled = scratch.PathOf("dp_lcb");
        TimedProgram.Run("gcc", "-O3", "-march=native", "-fno-math-errno", SideBySide.PathOf("Baselines/dp_lcb.c"), "-o", compiled, "-lm");
        return compiled;
    }

    private static string BuildTool()
    {
        Console.Error.WriteLine("Building simcluster...");
        TimedProgram.Run("dotnet", "build", "-c", "Release", "--disable-build-servers", Repository.PathOf("src/SimCluster.Cli"));
        return Repository.PathOf("artifacts/bin/SimCluster.Cli/release/simcluster");
    }

    private static string? FindNumba(string? given)
    {
        string[] candidates = given is null ? ["python3", "python"] : [given];
        string? found = candidates.FirstOrDefault(python => TimedProgram.Succeeds(python, "-c", "import numba"));
        if (found is null)
        {
            Console.WriteLine($"Numba is skipped: {string.Join(" and ", candidates)} cannot import it. Name one that can with --python.");
        }

        return found;
    }

    private static Measured RunBaseline(string demand, string name, string program, params string[] arguments)
    {
        JsonElement result = JsonElement.Parse(TimedProgram.Run(program, arguments).Output);
        return new(demand, name, result.GetProperty("episodes_per_cpu_second").GetDouble(), result.GetProperty("mean_regret").GetDouble());
    }

    private static Measured RunTool(string tool, string name)
    {
        using var scratch = new ScratchFolder();
        TimedProgram run = TimedProgram.Run(tool, "run", SideBySide.PathOf($"Scenarios/bench-{name}.yaml"), "--out", scratch.PathOf("out"));
        JsonElement summary = JsonElement.Parse(File.ReadAllText(scratch.PathOf("out/summary.json")));
        double rate = summary.GetProperty("units").GetDouble() * summary.GetProperty("episodes").GetDouble() / run.CpuSeconds;
        return new(name, "simcluster", rate, summary.GetProperty("learners")[0].GetProperty("mean_regret").GetDouble(), run);
    }

    private static void Print(List<Measured> measured)
    {
        ILookup<string, double> rates = measured.ToLookup(one => one.Program, one => one.Rate);
        foreach (var rounds in measured.GroupBy(one => (one.Scenario, one.Program)))
        {
            double rate = SideBySide.Median(rounds.Select(one => one.Rate));
            (string scenario, string program, _, double regret, TimedProgram? whole) = rounds.First(one => one.Rate == rate);
            double? busy = whole?.CpuSeconds / (whole?.WallSeconds * Environment.ProcessorCount);
            string Over(string baseline) => rates.Contains(baseline) ? $"{rate / SideBySide.Median(rates[baseline]):F2}" : "";
            string byRound = program == "C" ? "" : SideBySide.RangeOfRatios(rounds.Select(one => one.Rate), rates["C"]);
            PrintRow(
                $"bench-{scenario}", program, $"{rate:N0}", Over("C"), byRound, Over("Numba"), $"{busy:0%}", $"{whole?.CpuSeconds:F1}",
                $"{regret:N1}");
        }
    }

    private static void PrintRow(params object[] cells) =>
        Console.WriteLine("{0,-16}{1,-11}{2,15}{3,8}{4,14}{5,12}{6,12}{7,8}{8,13}", cells);

    private sealed record Measured(string Scenario, string Program, double Rate, double Regret, TimedProgram? Whole = null);
}
