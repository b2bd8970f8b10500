namespace SimCluster.Benchmarks;

/// <summary>Runs two builds of the tool on the same work, to show whether a change has made it slower.</summary>
internal static class BuildComparison
{
    private static readonly string[] s_workloads = ["bench-bimodal", "bench-poisson", "bench-thompson", "quickstart", "fit", "solve"];

    public static int Run(string oldTool, string newTool, string[] workloads)
    {
        if (workloads.Except(s_workloads).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no workload '{unknown}'. Name any of {string.Join(", ", s_workloads)}, or none for all.");
            return 2;
        }

        (oldTool, newTool) = (SideBySide.FindTool(oldTool), SideBySide.FindTool(newTool));
        SideBySide.PrintMachine();
        Console.WriteLine("A ratio over 1 means that the new build is slower.\n");
        PrintRow("Workload", "Seconds", "Old", "New", "New over old", "By round");
        foreach (string workload in workloads.Length > 0 ? workloads : s_workloads)
        {
            Compare(workload, oldTool, newTool);
        }

        return 0;
    }

    private static void Compare(string workload, string oldTool, string newTool)
    {
        using var scratch = new ScratchFolder();
        string output = scratch.PathOf("out");
        string[] arguments = Prepare(workload, scratch, output);
        List<TimedProgram> oldRuns = [], newRuns = [];
        (string Tool, List<TimedProgram> Runs)[] turns = [(oldTool, oldRuns), (newTool, newRuns)];
        for (int round = 0; round < SideBySide.Rounds; round++)
        {
            foreach ((string tool, List<TimedProgram> runs) in turns)
            {
                runs.Add(TimedProgram.Run(tool, arguments));
                if (Directory.Exists(output))
                {
                    Directory.Delete(output, recursive: true);
                }
            }

            // Whichever build runs second finds the caches warm, so they swap places.
            Array.Reverse(turns);
        }

        PrintTimes(workload, "CPU", [.. oldRuns.Select(run => run.CpuSeconds)], [.. newRuns.Select(run => run.CpuSeconds)]);
        PrintTimes(workload, "wall", [.. oldRuns.Select(run => run.WallSeconds)], [.. newRuns.Select(run => run.WallSeconds)]);
    }

    /// <summary>Writes any input that the workload needs, and returns the tool's arguments.</summary>
    private static string[] Prepare(string workload, ScratchFolder scratch, string output) => workload switch
    {
        "quickstart" => ["run", Repository.PathOf("examples/quickstart.yaml"), "--out", output],
        "fit" => ["fit", WriteTenMillionRows(scratch), "--periods", "7", "--holding", "1", "--lost-sale", "3", "--out", output],
        "solve" => ["solve", Repository.PathOf("examples/quickstart.yaml")],
        _ => ["run", SideBySide.PathOf($"Scenarios/{workload}.yaml"), "--out", output],
    };

    private static string WriteTenMillionRows(ScratchFolder scratch)
    {
        string path = scratch.PathOf("sales.csv");
        TimedProgram.Run("dotnet", "run", "--file", Repository.PathOf("examples/sales/generate.cs"), "--", path, "1000", "10", "1000");
        return path;
    }

    private static void PrintTimes(string workload, string clock, double[] oldTimes, double[] newTimes)
    {
        double oldTime = SideBySide.Median(oldTimes), newTime = SideBySide.Median(newTimes);
        string byRound = SideBySide.RangeOfRatios(newTimes, oldTimes);
        PrintRow(workload, clock, $"{oldTime:F2}", $"{newTime:F2}", $"{newTime / oldTime:F2}", byRound);
    }

    private static void PrintRow(params object[] cells) => Console.WriteLine("{0,-16}{1,-8}{2,8}{3,8}{4,14}{5,14}", cells);
}
