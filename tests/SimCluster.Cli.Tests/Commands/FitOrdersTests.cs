namespace SimCluster.Cli.Tests.Commands;

public sealed class FitOrdersTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_example_prints_what_the_docs_show()
    {
        string advice = (await Tool.Run(_folder, "init", "orders")).Succeeded().Errors;
        string[] command = advice.Split('\n')[0].Split("simcluster ")[1].Split(' ');
        string output = (await Tool.Run(_folder, [.. command, "--backtest", "12", "--current", "current.csv"])).Succeeded().Output;

        string docs = File.ReadAllText(Repository.PathOf("docs/orders.md"));
        Assert.Contains(string.Join(' ', command), docs.Replace("\\\n  ", ""));
        Assert.Contains(output[..output.IndexOf("\nOrders: ", StringComparison.Ordinal)], docs);
        Assert.Contains(output[output.IndexOf("Backtest of", StringComparison.Ordinal)..], docs);
        Assert.All(["orders", "suppliers", "backtest"],
            name => Assert.Contains(File.ReadLines(_folder.PathOf($"tonight/{name}.csv")).First(), docs));
        Assert.Equal(File.ReadAllLines(_folder.PathOf("tonight/orders.csv")).Length,
            File.ReadAllLines(_folder.PathOf("tonight/backtest.csv")).Length);
    }

    [Fact]
    public async Task Calendars_reach_the_forecast_file_and_the_report()
    {
        _folder.Write("shut.csv", "date,location,open\n2025-01-01,station,no");
        _folder.Write("plan.csv", "date,product,promotion\n2024-06-03,rye,<b>flyer\n2024-12-31,rye,<b>flyer\n2024-12-31,oats,yes");

        Finished fit = (await Fit("--calendar", "shut.csv", "--calendar", "plan.csv", "--holidays", "DE", "--horizon", "3")).Succeeded();

        string[] rows = File.ReadAllLines(_folder.PathOf("out/forecast.csv"));
        Assert.Equal(("product,location,date,mean,q10,q50,q90", 1 + (8 * 3)), (rows[0], rows.Length));
        Assert.Equal(4, rows.Count(row => row.EndsWith(",station,2025-01-01,0,0,0,0", StringComparison.Ordinal)));
        Assert.Contains("plan.csv, line 4: the sales file has no 'oats'", fit.Errors);
        Assert.Contains("The promotion &#39;&lt;b&gt;flyer&#39; sells ", File.ReadAllText(_folder.PathOf("out/report.html")));
    }

    [Theory]
    [InlineData("--order-periods 1,8", "periods from 1 to 7")]
    [InlineData("--order-periods Mon,Fry", "Give weekdays, such as Mon Thu")]
    [InlineData("--as-of 12/11/2024", "Give a date such as")]
    [InlineData("--as-of 2023-01-01", "not after the first sales")]
    [InlineData("--service-level 0.9", "takes the place of --lost-sale")]
    [InlineData("--open-orders open.csv", "Add --position")]
    [InlineData("--current mine.csv", "Add --backtest")]
    [InlineData("--waste-cost 2", "Add --shelf-life")]
    [InlineData("--lead-time 1 --algorithm gradient", "gradient has no model of demand")]
    [InlineData("--backtest 52", "test at most 50")]
    public async Task Terms_that_make_no_sense_are_refused_with_a_cure(string flags, string cure)
    {
        Finished refused = await Fit(flags.Split(' '));

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(cure, refused.Errors);
    }

    private Task<Finished> Fit(params string[] flags) => Tool.Run(
        _folder,
        ["fit", Repository.PathOf("examples/sales/bakery.csv"), "--holding", "1", "--lost-sale", "3", "--out", "out",
            .. flags]);
}
