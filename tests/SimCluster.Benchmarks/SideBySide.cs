using System.Text.Json;

namespace SimCluster.Benchmarks;

/// <summary>
/// Runs the real tool and the baselines one after another. The tool is charged for its whole process: start-up, grains, checkpoints
/// and report. The baselines are charged only for their loops. A shared machine changes speed by the second, so they take turns for
/// several rounds, and each figure is the median.
/// </summary>
internal static class SideBySide
{
    private const string Folder = "tests/SimCluster.Benchmarks";
    private const int Rounds = 3;

    public static int Run(string? tool, string? python)
    {
        using var scratch = new ScratchFolder();
        string compiled = scratch.PathOf("dp_lcb"), numbaScript = Repository.PathOf($"{Folder}/Baselines/dp_lcb_numba.py");
        TimedProgram.Run(
            "gcc", "-O3", "-march=native", "-fno-math-errno", Repository.PathOf($"{Folder}/Baselines/dp_lcb.c"), "-o", compiled, "-lm");
        tool = tool is null ? BuildTool() : File.Exists(tool) ? Path.GetFullPath(tool) : tool;
        TimedProgram.Run(tool, "--version");
        python = FindNumba(python);

        Console.WriteLine($"{Environment.ProcessorCount} cores. Other work on this machine lowers every rate, and the busy share most.\n");
        PrintRow("Scenario", "Program", "Episodes/CPU s", "Over C", "Over Numba", "Cores busy", "CPU s", "Mean regret");
        foreach (string demand in new[] { "bimodal", "poisson" })
        {
            string[] scenarios = demand == "poisson" ? [demand, "thompson"] : [demand];
            List<Measured> measured = [];
            for (int round = 0; round < Rounds; round++)
            {
                // Part of the fleet, since a baseline's rate does not depend on the fleet and the whole would take minutes.
                measured.Add(RunBaseline(demand, "C", compiled, demand, "4000", "2048"));
                measured.AddRange(scenarios.Select(scenario => RunTool(tool, scenario, scratch)));
                measured.AddRange(python is null ? [] : [RunBaseline(demand, "Numba", python, numbaScript, demand, "1000", "2048")]);
            }

            var repeats = measured.GroupBy(one => (one.Scenario, one.Program));
            Print([.. repeats.Select(runs => runs.OrderBy(one => one.Rate).ElementAt(Rounds / 2))]);
        }

        return 0;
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

    private static Measured RunTool(string tool, string name, ScratchFolder scratch)
    {
        string results = scratch.PathOf(name), scenario = Repository.PathOf($"{Folder}/Scenarios/bench-{name}.yaml");
        TimedProgram run = TimedProgram.Run(tool, "run", scenario, "--out", results, "--force");
        JsonElement summary = JsonElement.Parse(File.ReadAllText(Path.Combine(results, "summary.json")));
        double rate = summary.GetProperty("units").GetDouble() * summary.GetProperty("episodes").GetDouble() / run.CpuSeconds;
        return new(name, "simcluster", rate, summary.GetProperty("learners")[0].GetProperty("mean_regret").GetDouble(), run);
    }

    private static void Print(Measured[] medians)
    {
        foreach ((string scenario, string program, double rate, double regret, TimedProgram? whole) in medians)
        {
            double? busy = whole?.CpuSeconds / (whole?.WallSeconds * Environment.ProcessorCount);
            PrintRow(
                $"bench-{scenario}", program, $"{rate:N0}", $"{rate / RateOf("C"):F2}", $"{rate / RateOf("Numba"):F2}", $"{busy:0%}",
                $"{whole?.CpuSeconds:F1}", $"{regret:N1}");
        }

        double? RateOf(string program) => medians.FirstOrDefault(one => one.Program == program)?.Rate;
    }

    private static void PrintRow(params object[] cells) => Console.WriteLine("{0,-16}{1,-11}{2,15}{3,8}{4,12}{5,12}{6,8}{7,13}", cells);

    private sealed record Measured(string Scenario, string Program, double Rate, double Regret, TimedProgram? Whole = null);
}
