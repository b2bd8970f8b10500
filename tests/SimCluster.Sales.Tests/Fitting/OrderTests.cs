using System.Text;

namespace SimCluster.Sales.Tests;

public sealed class OrderTests : IDisposable
{
    private const string Header = "product,location,on_hand,due_1,due_2";

    private static readonly DateOnly s_monday = new(2021, 1, 4);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("0,0,0", 10)]
    [InlineData("15,0,0", 10)]
    [InlineData("14,0,10", 6)]
    [InlineData("0,0,25", 0)]
    public void Sure_demand_gets_what_the_shelf_will_lack_on_arrival(string position, double order)
    {
        SeriesOrder planned = Fit(Steady(10), $"{Header}\na,x,{position}", "kaplan-meier").Orders.Single();

        Assert.Equal(
            (order, 3, new DemandRange(30, 30, 30), 0), (planned.Order, planned.PeriodsCovered, planned.Demand, planned.StockOutChance));
    }

    [Fact]
    public void Stock_that_comes_with_the_order_is_cover_and_stock_after_the_next_is_not() =>
        Assert.Equal(6, Fit(Steady(10), $"{Header},due_3,due_4\na,x,0,0,0,4,100", "kaplan-meier").Orders.Single().Order);

    [Theory]
    [InlineData(10, "forecast")]
    [InlineData(7.3, "forecast")]
    [InlineData(7.3, "thompson")]
    [InlineData(2500, "forecast")]
    [InlineData(2500, "kaplan-meier")]
    public void Orders_are_whole_packs_near_the_demand_on_any_grid(double sales, string algorithm)
    {
        var terms = new SeriesSupply(LeadTime: 2, PackSize: 6);
        double order = Fit(Steady(sales), $"{Header}\na,x,0.4,1.25,0", algorithm, terms).Orders.Single().Order;

        Assert.Equal(0, order % 6);
        Assert.InRange(order, 0.8 * sales, (1.15 * sales) + 6);
    }

    [Fact]
    public void Old_stock_that_expires_before_the_order_arrives_is_no_cover()
    {
        var terms = new SeriesSupply(WasteCost: 1, LeadTime: 2, ShelfLife: 4);

        Assert.Equal(0, Fit(Steady(10), $"{Header},age\na,x,30,0,0,1", "kaplan-meier", terms).Orders.Single().Order);
        Assert.Equal(10, Fit(Steady(10), $"{Header},age\na,x,30,0,0,2", "kaplan-meier", terms).Orders.Single().Order);
    }

    [Fact]
    public void A_series_that_the_position_lacks_gets_a_blank_and_a_warning()
    {
        FitResult fit = Fit(Steady(10) + "b,x,2021-01-04,3\n", $"{Header},colour\na,x,5,,0,red\nc,x,1,1,1,blue");

        Assert.Equal((double.NaN, true), (fit.Orders[1].Order, fit.Orders[1].Warnings.HasFlag(OrderWarning.NoPosition)));
        Assert.Equal(OrderWarning.None, fit.Orders[0].Warnings);
        Assert.All(
            ["warning_no_position", "warning_position_unmatched_rows", "warning_position_unknown_columns", "position_blank_due"],
            key => Assert.Contains(fit.Notes, note => note.Key == key && note.Count == 1));
    }

    [Theory]
    [InlineData("product,location,on_hand,due_1\na,x,1,0", "no column due_2")]
    [InlineData(Header + "\na,x,1,0,0\na,x,2,0,0", "a second row for 'a' at 'x'")]
    [InlineData(Header + "\nA1,x,1,0,0", "Spell the names alike")]
    [InlineData("product,location,count\na,x,1", "needs the columns")]
    public void A_bad_position_is_refused(string position, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Fit(Steady(10), position)).Message);

    [Theory]
    [InlineData("missing_rows=no-record")]
    [InlineData("missing_rows=zero")]
    public void A_promotion_still_to_come_raises_the_order_by_the_lift_of_earlier_ones(string missingRows)
    {
        string history = Weekly(60, ["a"], (_, week) => week % 6 == 3 ? "30,1" : "10,0", "sales,promo");
        string[] options = ["promotion_column=promo", missingRows];
        FitResult usual = Fit(history, $"{Header}\na,x,0,0,0", options: options);
        FitResult promoted = Fit($"{history}a,x,{Date(62)},,1\n", $"{Header}\na,x,0,0,0", options: options);

        Assert.InRange(usual.Orders.Single().Order, 10, 14);
        Assert.InRange(promoted.Orders.Single().Order, 29, 38);
        Assert.Equal(usual.Series[0].Outlook.Load()[1].Mean, promoted.Series[0].Outlook.Load()[1].Mean, 0.1);
    }

    [Fact]
    public void A_new_product_expects_the_peak_that_the_rest_of_the_fleet_had_a_year_ago()
    {
        var random = new Random(1);
        string[] products = [.. Enumerable.Range(0, 30).Select(product => $"p{product}"), "new"];
        string sales = Weekly(
            110, products, (product, week) => product == "new" && week < 90 ? "" : $"{random.Next(7, 14) * (week % 52 == 8 ? 3 : 1)}");
        Outlook[] weeks = Fit(sales, $"{Header}\nnew,x,0,0,0").Series.Single(each => each.Series.Product == "new").Outlook.Load();

        Assert.InRange(weeks[0].Mean, 8, 13);
        Assert.InRange(weeks[2].Mean, 20, 33);
    }

    [Fact]
    public void A_backtest_favours_the_forecast_on_a_trend_and_checks_its_intervals()
    {
        var random = new Random(2);
        string[] products = [.. Enumerable.Range(0, 30).Select(product => $"p{product}")];
        string sales =
            Weekly(100, products, (_, week) => $"{MathNet.Numerics.Distributions.Poisson.Sample(random, 60 * Math.Pow(0.98, week))}");
        Backtest backtest = Fit(sales, position: null, backtest: 30, window: 26).Backtest!;

        Assert.InRange(Fit(sales, position: null, backtest: 30).Backtest!.Incumbent.Cost, 0, 0.95 * backtest.Incumbent.Cost);
        Assert.Equal(30 * 30, backtest.Records);
        Assert.Equal(backtest.Fitted.Demand, backtest.Incumbent.Demand);
        Assert.Equal(backtest.Saving, backtest.BySeries.Sum(series => series.SavingByBlock.Sum()), 1e-6);
        Assert.InRange(backtest.Margin, 1, backtest.Saving);
        Assert.InRange(backtest.IntervalCoverage, 0.72, 0.88);
    }

    [Fact]
    public void A_backtest_cannot_see_ahead()
    {
        // The last week's demand arrives too late to change any order, so it may change the cost only by the sales that it loses.
        Backtest Last(int sales) =>
            Fit(Weekly(120, ["a", "b"], (_, week) => $"{(week == 119 ? sales : 5 + (week % 7))}"), position: null, backtest: 10).Backtest!;

        Assert.Equal(2 * 4 * 100, Last(300).Fitted.Cost - Last(200).Fitted.Cost, 1e-6);
    }

    private static string Date(int week) => $"{s_monday.AddDays(7 * week):yyyy-MM-dd}";

    private static string Steady(double sales) => Weekly(40, ["a"], (_, _) => FormattableString.Invariant($"{sales}"));

    private static string Weekly(int weeks, string[] products, Func<string, int, string> cells, string headers = "sales") =>
        products.SelectMany(product => Enumerable.Range(0, weeks).Select(week => $"{product},x,{Date(week)},{cells(product, week)}\n"))
            .Aggregate(new StringBuilder($"product,location,date,{headers}\n"), (text, row) => text.Append(row)).ToString();

    private FitResult Fit(
        string sales, string? position, string algorithm = "forecast", SeriesSupply? terms = null, int backtest = 0,
        string[]? options = null, int? window = null)
    {
        var orders = new OrderSettings(terms ?? new SeriesSupply(LeadTime: 2))
        {
            Position = position is null ? null : new PositionFile(_folder.Write("position.csv", position), new() { Periods = 1 }),
            BacktestEpisodes = backtest,
            Window = window,
        };
        var settings = new FitSettings(new LearnerSettings(algorithm)) { Holding = [1], LostSale = [4], Orders = orders };
        return Fitter.Fit(SalesFiles.Read(sales, ["periods=1", .. options ?? []]), settings);
    }
}
