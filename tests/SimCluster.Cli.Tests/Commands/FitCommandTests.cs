using System.IO.Compression;
using System.Text.Json;

namespace SimCluster.Cli.Tests.Commands;

public sealed class FitCommandTests : IDisposable
{
    private static readonly string Bakery = Repository.PathOf("examples/sales/bakery.csv");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_example_prints_what_the_docs_show()
    {
        Finished fit = (await Fit(Bakery, "--holdout", "8")).Succeeded();

        string docs = File.ReadAllText(Repository.PathOf("docs/orders.md"));
        Assert.Contains(fit.Output[..fit.Output.IndexOf("\nLevels:", StringComparison.Ordinal)], docs);
        Assert.Contains(string.Join('\n', File.ReadLines(_folder.PathOf("out/levels.csv")).Take(1)), docs);
        using var summary = JsonDocument.Parse(File.ReadAllText(_folder.PathOf("out/summary.json")));
        Assert.Equal(
            (8, 52), (summary.RootElement.GetProperty("units").GetInt32(), summary.RootElement.GetProperty("episodes").GetInt32()));
    }

    [Fact]
    public async Task Inspect_prints_what_the_docs_show_and_finds_the_periods_itself()
    {
        string docs = File.ReadAllText(Repository.PathOf("docs/sales-files.md"));
        _folder.Write("sales.csv", docs.Split("```csv\n")[1].Split("```")[0]);
        _folder.Write("episodes.csv", "episode,period,sales\n1,1,4\n1,12,5\n2,1,6");

        Assert.Contains((await Inspect("sales.csv")).Succeeded().Output, docs);
        Assert.Contains("to episode 2 period 1, 13 in all", (await Inspect("episodes.csv")).Succeeded().Output);
    }

    [Fact]
    public async Task Names_stay_text_in_every_output()
    {
        _folder.Write("sales.csv", "product,location,step,sales\n=1+1,</script>\e[31m,1,4");

        Finished fit = (await Fit("sales.csv", "--periods", "1")).Succeeded();

        Assert.StartsWith("'=1+1,</script>[31m,1,", File.ReadAllLines(_folder.PathOf("out/levels.csv"))[1]);
        Assert.Contains("&lt;/script&gt;", File.ReadAllText(_folder.PathOf("out/report.html")));
        Assert.DoesNotContain('\e', fit.Output + fit.Errors);
    }

    [Fact]
    public async Task A_gzip_file_cut_short_is_refused_and_costs_no_earlier_results()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(File.ReadAllBytes(Bakery));
        }

        File.WriteAllBytes(_folder.PathOf("sales.csv.gz"), packed.ToArray()[..^500]);
        Directory.CreateDirectory(_folder.PathOf("out"));
        string earlier = _folder.Write("out/levels.csv", "earlier");

        Finished fit = await Fit("sales.csv.gz", "--periods", "7", "--force");

        Assert.Equal((2, "earlier"), (fit.ExitCode, File.ReadAllText(earlier)));
        Assert.Contains("cut short", fit.Errors);
    }

    [Theory]
    [InlineData("--algorithm", "fixed", "kaplan-meier")]
    [InlineData("--holdout", "52", "Hold out fewer")]
    [InlineData("--date-order", "iso", "dmy, mdy, ymd")]
    public async Task A_bad_flag_is_named_with_its_cure(string flag, string value, string cure)
    {
        Finished fit = await Fit(Bakery, "--periods", "7", flag, value);

        Assert.Equal(2, fit.ExitCode);
        Assert.Matches($"error: {flag}: .*{cure}", fit.Errors);
        Assert.False(Directory.Exists(_folder.PathOf("out")));
    }

    private Task<Finished> Inspect(string file) => Tool.Run(_folder, ["inspect", file]);

    private Task<Finished> Fit(params string[] arguments) =>
        Tool.Run(_folder, ["fit", .. arguments, "--holding", "1", "--lost-sale", "3", "--out", "out"]);
}
