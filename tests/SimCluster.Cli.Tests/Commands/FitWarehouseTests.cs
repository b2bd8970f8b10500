namespace SimCluster.Cli.Tests.Commands;

/// <summary>Three shops each sell about 10 a day of tea and of jam, and have 4 of each.</summary>
public sealed class FitWarehouseTests : IDisposable
{
    private const string Master = "product,location,supplier,holding,lost_sale,lead_time,pack_size\n"
        + "tea,,Leaf,0.1,3,4,50\njam,,Jar,0.1,3,4,50\n,a,,,,1,2\n,b,,,,1,2\n,c,,,30,1,2\n,DC,,0.03,,,\n";

    private static readonly DateOnly s_today = new(2025, 3, 3);

    private readonly ScratchFolder _folder = new();

    public FitWarehouseTests()
    {
        var random = new Random(1);
        _folder.Write("sales.csv", "product,location,date,sales\n" + string.Concat(
            from series in "tea,a tea,b tea,c jam,a jam,b jam,c tea,DC".Split(' ')
            from day in Enumerable.Range(-120, 120)
            select $"{series},{Day(day)},{random.Next(6, 15)}\n"));
        _folder.Write("master.csv", Master);
        _folder.Write("open.csv", "product,location,quantity,due\n");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Shipments_stay_within_the_stock_and_go_where_they_save_most()
    {
        _folder.Write("open.csv", $"product,location,quantity,due\ntea,DC,10,{Day(0)}\njam,DC,50,{Day(2)}\n");
        Dictionary<string, string[]> rows = await Orders("tea,DC,15\njam,DC,900", "--warehouse", "DC");
        double[] tea = [.. "abc".Select(shop => Order(rows, $"tea,{shop}"))];

        Assert.Equal(8, rows.Count);
        Assert.InRange(tea.Sum(), 12, 24);
        Assert.True(tea[2] > tea[0] + tea[1] && tea.All(units => units % 2 == 0));
        Assert.All("abc", shop => Assert.InRange(Order(rows, $"jam,{shop}"), 12, 22));
        Assert.Contains("saves more elsewhere", string.Join(',', rows["tea,a"]));

        // It must fill three shops for a day or two, and in four days they will have lost what they cannot get before.
        Assert.Equal((true, 0), (Order(rows, "tea,DC") is 50 or 100 or 150, Order(rows, "jam,DC")));
        Assert.Equal(("Leaf", "DC", Day(4)), (rows["tea,DC"][12], rows["tea,a"][12], rows["tea,DC"][11]));
    }

    [Fact]
    public async Task A_product_whose_warehouse_has_no_count_gets_no_shipments()
    {
        Dictionary<string, string[]> rows = await Orders("jam,DC,900", "--warehouse", "DC");

        Assert.All(["tea,a", "tea,DC"], series => Assert.Equal(("", "no-position"), (rows[series][2], rows[series][7])));
        Assert.True(Order(rows, "jam,a") > 0);
    }

    [Fact]
    public async Task A_supplier_is_learned_from_the_orders_that_have_come_and_given_terms_win()
    {
        _folder.Write("master.csv", "product,supplier,holding,lost_sale,lead_time\ntea,Leaf,0.1,3,1\njam,Jar,0.1,3,1\n");
        Dictionary<string, string[]> trusting = await Orders("");
        _folder.Write("open.csv", "product,location,quantity,ordered,received,received_quantity\n" + string.Concat(
            from day in Enumerable.Range(-60, 40)
            select $"tea,a,20,{Day(day)},{Day(day + 1 + (day % 2 == 0 ? 2 : 0))},{(day % 4 == 0 ? 10 : 20)}\n"
                + $"jam,a,20,{Day(day)},{Day(day + 1)},20\n"));
        Dictionary<string, string[]> learned = await Orders("");
        string summary = File.ReadAllText(_folder.PathOf("out/summary.json"));
        _folder.Write("master.csv", "product,supplier,holding,lost_sale,lead_time,late,short_chance,short_share\n"
            + "tea,Leaf,0.1,3,1,1,0,\njam,Jar,0.1,3,1,50% 0% 50%,0.25,0.5\n");
        Dictionary<string, string[]> given = await Orders("");

        Assert.Contains("is late 50% of the time, by 2 periods on average, and short 25% of the time, with 50% of the order", summary);
        Assert.InRange(Order(learned, "tea,b") / Order(trusting, "tea,b"), 1.5, 4);
        Assert.Equal(Order(trusting, "jam,b"), Order(learned, "jam,b"));
        Assert.Equal(Order(trusting, "tea,b"), Order(given, "tea,b"));
        Assert.Equal(Order(learned, "tea,b"), Order(given, "jam,b"), 5.0);
    }

    [Theory]
    [InlineData("--warehouse Depot", "No row of the position file has the location 'Depot'")]
    [InlineData("--warehouse DC --backtest 4", "A backtest has no warehouse")]
    [InlineData("--late 0.5,0.2", "add up to 1")]
    [InlineData("--short 0.5", "a chance and a share")]
    public async Task Mistakes_are_refused(string flags, string words) =>
        Assert.Contains(words, (await Fit("tea,DC,9", flags.Split(' '))).Errors);

    private static string Day(int ahead) => $"{s_today.AddDays(ahead):yyyy-MM-dd}";

    private static double Order(Dictionary<string, string[]> rows, string series) => double.Parse(rows[series][2]);

    private async Task<Dictionary<string, string[]>> Orders(string warehouseStock, params string[] flags)
    {
        (await Fit(warehouseStock, flags)).Succeeded();
        return File.ReadLines(_folder.PathOf("out/orders.csv")).Skip(1).Select(row => row.Split(','))
            .ToDictionary(row => $"{row[0]},{row[1]}");
    }

    private Task<Finished> Fit(string warehouseStock, string[] flags)
    {
        _folder.Write("stock.csv", $"product,location,on_hand\ntea,a,4\ntea,b,4\ntea,c,4\njam,a,4\njam,b,4\njam,c,4\n{warehouseStock}\n");
        return Tool.Run(
            _folder,
            [.. "fit sales.csv --cost-file master.csv --position stock.csv --open-orders open.csv --out out --force".Split(' '), .. flags]);
    }
}
