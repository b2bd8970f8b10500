using System.Diagnostics;

namespace SimCluster.Testing;

/// <summary>The python3 on PATH, with the checkout's package.</summary>
internal static class Python
{
    private static readonly Lazy<string> Modules = new(() =>
    {
        const string List =
            "import importlib.util as u; print(*filter(u.find_spec, ('cloudpickle', 'gymnasium', 'numpy', 'pandas', 'pytest')))";
        using Process python = Process.Start(new ProcessStartInfo("python3", ["-c", List]) { RedirectStandardOutput = true })!;
        return python.StandardOutput.ReadToEnd();
    });

    public static string Package => Repository.PathOf("python/src");

    /// <summary>Skips the test if one of them is missing, except under .ci/run, where it goes on and fails.</summary>
    public static void Require(params string[] modules)
    {
        ExternalProgram.Require("python3");
        string? missing = modules.FirstOrDefault(module => !Modules.Value.Contains(module));
        bool mustRun = Environment.GetEnvironmentVariable("SIMCLUSTER_REQUIRE_PROGRAMS") == "1";
        Skip.If(missing is not null && !mustRun, $"python3 has no {missing}");
    }

    /// <summary>What --learner would be given for a script. A relative path is in the checkout's python folder.</summary>
    public static string Command(string script) =>
        $"PYTHONPATH='{Package}' exec python3 '{Path.Combine(Repository.PathOf("python"), script)}'";
}
