using System.Runtime.InteropServices;

namespace SimCluster.Runs;

internal static class Machine
{
    private const string CpuInfo = "/proc/cpuinfo";

    /// <summary>The processor's name where the system gives one, and otherwise its architecture.</summary>
    public static string Processor { get; } =
        (File.Exists(CpuInfo) ? File.ReadLines(CpuInfo) : []).Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(field => field is ["model name", _])?[1]
        ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER") ?? $"{RuntimeInformation.ProcessArchitecture}";
}
