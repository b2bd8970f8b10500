namespace SimCluster.Cli.Tests.Commands;

public class ReproduceCommandTests
{
    [Fact]
    public async Task An_experiment_writes_its_page_and_data_and_gives_each_claim_a_verdict()
    {
        using var folder = new ScratchFolder();

        Finished run = (await Tool.Run(folder, "reproduce", "pessimism", "--out", "out")).Succeeded();

        Assert.Equal(
            [WrittenFiles.FileName, "claims.csv", "pessimism-gap.csv", "pessimism-levels.csv", "report.html"],
            Directory.GetFiles(folder.PathOf("out")).Select(Path.GetFileName).Order());
        Assert.Matches(@"not reproduced \(Section[^\n]*\s+The claim: +dp-ucb has the smallest gap at every size", run.Output);
        Assert.All([run.Output, File.ReadAllText(folder.PathOf("out/report.html"))], text =>
            Assert.Contains("Of 6 claims: 5 reproduced, 0 consistent with a bound (not confirmed), 1 not reproduced.", text));
        string[] claims = File.ReadAllLines(folder.PathOf("out/claims.csv"));
        Assert.Equal("experiment,source,claim,check,measured,held,verdict", claims[0]);
        Assert.Equal(
            ["true,self-check passed", .. Enumerable.Repeat("true,reproduced", 5), "false,not reproduced"],
            claims[1..].Select(row => string.Join(',', row.Split(',')[^2..])));
        string[] gaps = File.ReadAllLines(folder.PathOf("out/pessimism-gap.csv"));
        Assert.Equal(("series,episodes,mean_gap,ci_low,ci_high", "dp-ucb,1024,0,0,0", 16), (gaps[0], gaps[5], gaps.Length));

        Dictionary<string, string> plain = new() { ["DOTNET_EnableHWIntrinsic"] = "0", ["DOTNET_PROCESSOR_COUNT"] = "1" };
        using ChildProcess again = Tool.Start(["reproduce", "pessimism", "--out", "out", "--force"], folder.Root, plain);
        (await again.Exit()).Succeeded();
        Assert.Equal(gaps, File.ReadAllLines(folder.PathOf("out/pessimism-gap.csv")));
    }

    [Theory]
    [InlineData("pesimism", "new", "Name one of coverage, pessimism, online")]
    [InlineData("online", ".", "--force")]
    public async Task Bad_input_names_the_cure_and_changes_nothing(string experiment, string output, string cure)
    {
        using var folder = new ScratchFolder();
        string kept = folder.Write("report.html", "mine");

        Finished run = await Tool.Run(folder, "reproduce", experiment, "--out", output);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cure, run.Errors);
        Assert.Equal([kept], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public async Task An_interruption_leaves_no_files()
    {
        using var folder = new ScratchFolder();
        using ChildProcess process = Tool.Start(["reproduce", "--out", "out"], folder.Root);
        await Eventually.True(() => Directory.Exists(folder.PathOf("out")), () => process.Errors);

        process.Signal("TERM");

        Assert.Equal(130, (await process.Exit()).ExitCode);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
