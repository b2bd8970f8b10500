using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SimCluster.Benchmarks;

const string Usage = """
    Usage: dotnet run -c Release --project tests/SimCluster.Benchmarks -- COMMAND

      baselines [SIMCLUSTER] [--python PYTHON]   The whole tool beside DP-LCB in C and in Numba. Without a path, it builds the tool.
      builds OLD NEW [WORKLOAD...] [ROUNDS]      Two builds of the tool beside each other. Without a workload, all but the long ones.
      floor                                      Bare Orleans calls to as many empty grains as the lock-step workload has.
      features SIMCLUSTER [ROUNDS]               What a real shelf, sharing and moving demand add to the time of the whole tool.
      scaling                                    The cost of an episode by algorithm, max_stock and periods.
      tight                                      The time that confidence: tight takes, over the time of the default.
      sampling                                   The time of an episode when a sample of decisions is timed, over that when none is.
      supply                                     The optimum and the planner on published and random shelves, and the planner's time.
      kernels [OPTIONS]                          Each kernel beside its plain version. Options go to BenchmarkDotNet.
    """;

try
{
    return args switch
    {
        ["baselines"] => BaselineComparison.Run(tool: null, python: null),
        ["baselines", "--python", var python] => BaselineComparison.Run(tool: null, python),
        ["baselines", var tool] when !tool.StartsWith('-') => BaselineComparison.Run(tool, python: null),
        ["baselines", var tool, "--python", var python] => BaselineComparison.Run(tool, python),
        ["builds", var old, var @new, .. var workloads, var given] when int.TryParse(given, out int rounds) && rounds > 0 =>
            BuildComparison.Run(old, @new, workloads, rounds),
        ["builds", var old, var @new, .. var workloads] => BuildComparison.Run(old, @new, workloads, SideBySide.Rounds),
        ["floor"] => await OrleansFloor.Run(),
        ["features", var tool] => FeatureCosts.Run(tool, SideBySide.Rounds),
        ["features", var tool, var given] when int.TryParse(given, out int rounds) && rounds > 0 => FeatureCosts.Run(tool, rounds),
        ["scaling"] => Scaling.Run(),
        ["tight"] => TightComparison.Run(),
        ["sampling"] => SamplingCost.Run(),
        ["supply"] => SupplyQuality.Run(),
        ["kernels", .. var options] => RunKernels(options.Length == 0 ? ["--filter", "*"] : options),
        _ => Fail(Usage, exitCode: 2),
    };
}
catch (ProgramFailedException failure)
{
    return Fail(failure.Message, exitCode: 1);
}

static int RunKernels(string[] options)
{
    // In process, because a generated project would inherit this repository's compiler rules.
    IConfig config = ManualConfig.CreateMinimumViable()
        .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
        .AddDiagnoser(MemoryDiagnoser.Default)
        .WithArtifactsPath(Repository.PathOf("artifacts/benchmarks"));
    var summaries = BenchmarkSwitcher.FromAssembly(typeof(Scaling).Assembly).Run(options, config);
    return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
}

static int Fail(string message, int exitCode)
{
    Console.Error.WriteLine(message);
    return exitCode;
}
