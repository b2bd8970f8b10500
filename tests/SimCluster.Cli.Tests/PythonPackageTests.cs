namespace SimCluster.Cli.Tests;

public class PythonPackageTests
{
    [SkippableTheory]
    [InlineData("test_environments.py", "gymnasium")]
    [InlineData("test_fit.py")]
    [InlineData("test_guide.py", "gymnasium")]
    [InlineData("test_run.py")]
    public async Task Its_own_tests_pass_against_this_build(string file, params string[] modules)
    {
        Python.Require(["cloudpickle", "numpy", "pandas", "pytest", .. modules]);
        using var pytest = new ChildProcess(
            "python3", ["-m", "pytest", "--quiet", $"tests/{file}"], Repository.PathOf("python"),
            new() { ["PYTHONPATH"] = Python.Package, ["SIMCLUSTER"] = Tool.Assembly });
        (await pytest.Exit()).Succeeded();
    }
}
