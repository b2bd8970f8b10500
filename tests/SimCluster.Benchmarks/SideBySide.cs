using System.Runtime.InteropServices;

namespace SimCluster.Benchmarks;

/// <summary>
/// What every comparison of programs shares. A shared machine changes speed by the second, so the programs take turns for several
/// rounds, and each figure is the median.
/// </summary>
internal static class SideBySide
{
    public const int Rounds = 5;

    public static string PathOf(string file) => Repository.PathOf($"tests/SimCluster.Benchmarks/{file}");

    /// <summary>Takes a path, or the name of a command. Fails now, and not after minutes of work, if that does not run.</summary>
    public static string FindTool(string given)
    {
        string tool = File.Exists(given) ? Path.GetFullPath(given) : given;
        TimedProgram.Run(tool, "--version");
        return tool;
    }

    public static IEnumerable<string> Setting(IEnumerable<string> changes) => changes.SelectMany(change => new[] { "--set", change });

    public static void PrintMachine(int rounds = Rounds) =>
        Console.WriteLine($"{ProcessorName()}, {Environment.ProcessorCount} cores. Each figure is the median of {rounds} rounds.");

    public static double Median(IEnumerable<double> rounds)
    {
        double[] ordered = [.. rounds.Order()];
        return ordered[ordered.Length / 2];
    }

    /// <summary>Shows how far a ratio moved between rounds, such as "0.97 to 1.04".</summary>
    public static string RangeOfRatios(IEnumerable<double> numerators, IEnumerable<double> denominators)
    {
        double[] ratios = [.. numerators.Zip(denominators, (numerator, denominator) => numerator / denominator)];
        return $"{ratios.Min():F2} to {ratios.Max():F2}";
    }

    private static string ProcessorName()
    {
        if (OperatingSystem.IsMacOS())
        {
            return TimedProgram.Run("sysctl", "-n", "machdep.cpu.brand_string").Output.Trim();
        }

        string? name = OperatingSystem.IsLinux()
            ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[1]
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        return name?.Trim() ?? $"An unnamed {RuntimeInformation.ProcessArchitecture} processor";
    }
}
