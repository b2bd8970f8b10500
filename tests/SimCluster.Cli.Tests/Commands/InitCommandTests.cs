namespace SimCluster.Cli.Tests.Commands;

public sealed class InitCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_file_is_replaced_only_when_asked()
    {
        string path = _folder.Write("quickstart.yaml", "mine");

        Assert.Equal(2, (await Tool.Run(_folder, "init")).ExitCode);
        Assert.Equal("mine", File.ReadAllText(path));

        (await Tool.Run(_folder, "init", "--force")).Succeeded();
        Assert.Equal(File.ReadAllText(Repository.PathOf("examples/quickstart.yaml")), File.ReadAllText(path));
    }

    [Fact]
    public async Task An_example_brings_the_files_that_it_needs()
    {
        (await Tool.Run(_folder, "init", "bakery-backtest", "--schema", "--out", "study/mine.yaml")).Succeeded();

        (await Tool.Run(_folder, "solve", "study/mine.yaml")).Succeeded();
        Assert.True(File.Exists(_folder.PathOf("study/scenario.schema.json")));
    }

    [Fact]
    public void Every_example_is_in_the_tool_with_a_description()
    {
        string[] files = Directory.GetFiles(Repository.PathOf("examples"), "*.yaml", SearchOption.AllDirectories);

        Assert.Equal(files.Select(Path.GetFileNameWithoutExtension).Order(), Example.All.Select(example => example.Name).Order());
        Assert.All(Example.All, example => Assert.StartsWith($"# {example.Description}\n", example.Yaml));
    }
}
