using MathNet.Numerics.Distributions;

namespace SimCluster.Cli.Tests.Commands;

/// <summary>The method that a replay tests is the one that a backtest plays, and the one that writes tonight's orders.</summary>
public sealed class OneEngineTests : IDisposable
{
    private const int Weeks = 70, Tested = 8, LeadTime = 2;

    private static readonly double[] s_week = [0.8, 0.8, 0.9, 1, 1.3, 1.7, 0];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>
    /// A replay learns from its own shelf, and a backtest from the records until its test. A dear lost sale and a full shelf at the start
    /// make those the same, since nothing sells out. The file has a year, four-day offers, shut Sundays and shops that share.
    /// </summary>
    [Fact]
    public async Task A_backtest_and_a_replay_place_the_same_orders_once_both_have_warmed_up()
    {
        _folder.Write("sales.csv", Sales());
        _folder.Write("replay.yaml", $$"""
            periods: 7
            warm_up: {{Weeks - Tested}}
            opening_stock: 300
            costs: {holding: 1, lost_sale: 5000000}
            supply: {lead_time: {{LeadTime}}}
            demand: {type: history, file: sales.csv}
            learners: [{algorithm: forecast}]
            """);

        (await Tool.Run(_folder, "run", "replay.yaml", "--out", "replay")).Succeeded();
        (await Tool.Run(
            _folder, "fit", "sales.csv", "--holding", "1", "--lost-sale", "5000000", "--lead-time", $"{LeadTime}", "--backtest",
                $"{Tested}",
            "--out", "fit")).Succeeded();

        // With the same demand, any other order would leave other stock on some day.
        Dictionary<string, string>[] replayed = Rows("replay/units.csv");
        Dictionary<string, string>[] tested = Rows("fit/backtest.csv");
        Assert.Equal(4, tested.Length);
        Assert.Equal(
            replayed.Select(row => (row["realised_cost"], row["units_sold"])), tested.Select(row => (row["cost"], row["units_sold"])));
    }

    private static string Sales()
    {
        var random = new Random(1);
        IEnumerable<string> rows =
            from product in Enumerable.Range(0, 2)
            from shop in Enumerable.Range(0, 2)
            from day in Enumerable.Range(0, 7 * Weeks)
            let isPromoted = (day + (9 * product)) % 31 >= 27
            let mean = (6 + (5 * product) + shop) * s_week[day % 7] * (1 + (0.3 * Math.Sin(day / 58.1))) * (isPromoted ? 2 : 1)
            let sales = mean > 0 ? Poisson.Sample(random, mean) : 0
            select $"p{product},s{shop},{new DateOnly(2023, 1, 2).AddDays(day):O},{sales},{isPromoted}";
        return string.Join('\n', rows.Prepend("product,location,date,sales,promo"));
    }

    private Dictionary<string, string>[] Rows(string file)
    {
        string[][] lines = [.. File.ReadLines(_folder.PathOf(file)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
