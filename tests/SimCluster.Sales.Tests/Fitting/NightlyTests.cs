using static SimCluster.Fitting.OrderReason;

namespace SimCluster.Sales.Tests;

public sealed class NightlyTests
{
    private const string Priced = "sku,unit_cost,price,lead_time_days";

    [Theory]
    [InlineData(70)]
    [InlineData(67)]
    public void Weekdays_stay_put_when_the_export_starts_on_another_date(int days)
    {
        var chain = new Exports($"{Priced},delivery_days,order_days\na,2,3,2,Wed Sat,\nb,2,3,2,,Tue-Fri") { Days = days };

        Assert.Equal([(30, Demand), (0, NotAnOrderDay)], chain.Orders());
    }

    [Theory]
    [InlineData("Mon, Thu", "Monday Thursday")]
    [InlineData("tues/weds and sat", "Tuesday Wednesday Saturday")]
    [InlineData("Fri - Mon", "Sunday Monday Friday Saturday")]
    [InlineData("Mo;Mi;Fr", "Monday Wednesday Friday")]
    [InlineData("1,4", null)]
    [InlineData("Mon Xmas", null)]
    public void Weekdays_are_read_as_people_write_them(string text, string? days) =>
        Assert.Equal(days, Weekdays.Parse(text) is { } read ? string.Join(' ', Enum.GetValues<DayOfWeek>().Where(read.Contains)) : null);

    [Fact]
    public void Costs_follow_from_the_unit_cost_and_the_price_and_a_suppliers_row_is_for_its_products()
    {
        FitResult fit =
            new Exports("sku,supplier,unit_cost,price,shelf_life,lead_time\n,,EUR,EUR,,\na,P,2,3.5,5,\nb,Q,4,5,730,\n,P,,,,3\n,q,,,,1")
                .Fit();

        Assert.Equal([(1.5, 3, 5, 2), (1, 1, null, 4)], fit.Orders.Select(order =>
            (order.Series.LostSaleCost!.Value, order.Terms.LeadTime!.Value, order.Terms.ShelfLife, order.Terms.WasteCost!.Value)));
        Assert.Equal(0.25 * 2 / 365.2425, fit.Orders[0].Series.HoldingCost!.Value, 1e-12);
        Assert.Equal([("P", 20), ("Q", 40)], fit.BySupplier.Select(order => (order.Supplier, order.Value)));
    }

    [Fact]
    public void No_delivery_comes_on_a_closed_day_and_the_order_before_covers_it()
    {
        var chain = new Exports($"{Priced},delivery_days\na,2,3,1,Tue Thu\nb,2,3,3,Tue Thu") { Calendar = "date,open\n2025-03-06,no" };

        Assert.Equal([(60, LongWait), (0, ShutOnArrival)], chain.Orders());
    }

    [Fact]
    public void Orders_end_with_the_product()
    {
        var chain = new Exports($"{Priced},order_days,last_date\na,2,3,2,Mon,2025-03-07\nb,2,3,2,Mon,2025-03-04");

        Assert.Equal([(30, Demand), (0, Delisted)], chain.Orders());
    }

    [Fact]
    public void A_launch_fills_the_shelves_of_the_shops_that_sell_what_it_is_like()
    {
        var chain = new Exports(
            $"{Priced},order_days,like,first_date\n,2,3,2,Mon,,\nnew,,,,,a,2025-03-08\nlater,,,,,a,2025-04-01\ngone,,,,,,2020-01-01",
            "sku,store,on_hand\na,x,0\na,y,0\nb,z,0")
        {
            Series = [("a,x", 10), ("a,y", 20), ("b,z", 5)],
        };

        Assert.Equal(
            [("later", "x", 0, NotLaunched), ("later", "y", 0, NotLaunched), ("new", "x", 40, Launch), ("new", "y", 80, Launch)],
            chain.Fit().Orders.Where(order => order.Warnings == OrderWarning.NewProduct)
                .Select(order => (order.Series.Product, order.Series.Location, order.Order, order.Reason)));
    }

    [Theory]
    [InlineData("30,2025-03-04", 10, false)]
    [InlineData("30,2025-03-02", 10, true)]
    [InlineData("30,2025-01-02", 30, true)]
    [InlineData("30,2025-03-12", 30, false)]
    [InlineData("30,2025-03-06", 10, false)]
    [InlineData("15,2025-03-07", 20, false)]
    public void An_open_order_is_cover_from_the_day_that_it_is_due(string row, double order, bool isOverdue)
    {
        var chain = new Exports($"{Priced},delivery_days\n,2,3,2,Wed Sat") { OpenOrders = $"sku,store,qty,due\na,x,{row}" };
        SeriesOrder placed = chain.Fit().Orders[0];

        Assert.Equal((order, isOverdue), (placed.Order, placed.Warnings.HasFlag(OrderWarning.Overdue)));
    }

    [Fact]
    public void Orders_that_have_come_or_were_cancelled_are_not_open()
    {
        var chain = new Exports($"{Priced}\n,2,3,2")
        {
            OpenOrders = "sku,store,quantity,ordered,due,received,received_quantity,status\na,x,5,2025-02-20,2025-02-22,2025-02-23,4,\n"
                + "a,x,7,2025-03-02,,,,\na,x,9,2025-03-01,2025-03-03,,,Cancelled\na,x,11,2025-03-01,2025-03-03,,10,",
        };

        Assert.Equal((8, OrderWarning.None), (chain.Fit().Orders[0].OnOrder, chain.Fit().Orders[0].Warnings));
    }

    [Theory]
    [InlineData("5", "a,x,20,2025-03-03\na,x,15,2025-03-06", 5)]
    [InlineData("5", "a,x,20,2025-03-02\na,x,25,2025-03-06", 5)]
    [InlineData("", "a,x,40,2025-03-04", 10)]
    [InlineData("", "a,x,12,\na,x,13,", 5)]
    public void A_lot_is_cover_until_its_last_day(string life, string lots, double order) =>
        Assert.Equal(order, new Exports($"{Priced},shelf_life\n,2,3,2,{life}", $"sku,store,on_hand,expiry_date\n{lots}").Orders()[0].Order);

    /// <summary>The shelf has 30 either way. They came yesterday, or three days ago with only two days of life left now.</summary>
    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 10)]
    public void Without_dates_the_age_of_stock_comes_from_the_latest_records(int deliveredAgo, double order)
    {
        var chain = new Exports($"{Priced},shelf_life\n,2,3,2,5", "sku,store,on_hand\na,x,30")
        {
            StockAgo = ago => ago > deliveredAgo ? 11 : 30 + (10 * ago),
        };

        Assert.Equal(order, chain.Orders()[0].Order);
    }

    [Theory]
    [InlineData("case_pack,shelf_life\n,2,3,1,100,2", 0, Pack)]
    [InlineData("case_pack\n,2,3,1,100", 100, Pack)]
    [InlineData("moq,shelf_life\n,2,3,1,100,2", 0, LeastOrder)]
    [InlineData("moq\n,2,3,1,50", 50, LeastOrder)]
    [InlineData("supply_capacity\n,2,3,1,4", 4, Capacity)]
    [InlineData("order_cost,shelf_life\n,2,3,1,500,2", 0, OrderCost)]
    internal void The_reason_is_the_term_that_decided(string terms, double order, OrderReason reason) =>
        Assert.Equal((order, reason), new Exports($"{Priced},{terms}").Orders()[0]);

    [Theory]
    [InlineData(40, 10, 10, null)]
    [InlineData(100, 10, 40, ToppedUp)]
    [InlineData(1e6, 0, 0, HeldBack)]
    internal void A_least_order_value_is_met_with_what_keeps_or_else_nothing_is_ordered(
        double least, double fresh, double lasting, OrderReason? change)
    {
        FitResult fit = new Exports($"{Priced},shelf_life,supplier,min_order_value\na,2,3,1,1,S,{least}\nb,2,3,1,,S,{least}").Fit();

        Assert.Equal(fresh, fit.Orders[0].Order);
        Assert.InRange(fit.Orders[1].Order, lasting, 1.15 * lasting);
        Assert.Equal(change, fit.BySupplier.Single().Change);
    }

    [Theory]
    [InlineData("master", "a,2,3,soon", "products.csv:3: 'soon' under 'lead_time_days'")]
    [InlineData("master", "a,2,1.5,1", "a price above the unit_cost")]
    [InlineData("stock", "a,x,lots", "stock.csv:3: 'lots' under 'on_hand'")]
    [InlineData("open", "a.,X,,2025-03-04", "open.csv:2: '' under 'qty'")]
    [InlineData("open", "a,x,5,someday", "open.csv:2: 'someday' under 'due'")]
    [InlineData("open", "a,x,-5,2025-03-04", "open.csv:2: 'qty' is -5")]
    [InlineData("calendar", "2025-03-04,a,cheap", "calendar.csv:2: 'cheap' under 'price'")]
    public void A_bad_row_blanks_its_own_order_and_no_other(string file, string row, string message)
    {
        SeriesOrder[] orders = new Exports($"{Priced}\nb,2,3,1\n{RowOf("master", "a,2,3,1")}")
        {
            Stock = $"sku,store,on_hand\nb,x,0\n{RowOf("stock", "a,x,0")}",
            OpenOrders = $"sku,store,qty,due\n{RowOf("open", "")}",
            Calendar = $"date,sku,price\n{RowOf("calendar", "")}",
        }.Fit().Orders;

        Assert.Equal([(double.NaN, OrderWarning.BadRow), (10, OrderWarning.None)], orders.Select(order => (order.Order, order.Warnings)));
        Assert.Contains(message, orders[0].Fault!.ToString());

        string RowOf(string name, string good) => name == file ? row : good;
    }

    [Fact]
    public void A_mistake_that_spoils_every_order_stops_the_work() =>
        Assert.Contains("products.csv:2:", Assert.Throws<BadInputException>(new Exports($"{Priced}\n,2,3,soon").Fit).Message);

    [Theory]
    [InlineData(-7, "after_as_of", 63)]
    [InlineData(2, "sales_end", 70)]
    [InlineData(3, "warning_old_sales", 70)]
    public void The_day_of_the_order_may_differ_from_the_end_of_the_sales(int days, string note, int records)
    {
        FitResult fit = new Exports($"{Priced}\n,2,3,1") { AsOf = Exports.Today.AddDays(days) }.Fit();

        Assert.Equal((Exports.Today.AddDays(days + 1), 10), (fit.Table.DateOf(fit.Orders[0].ArrivalStep)!.Value, fit.Orders[0].Order));
        Assert.Equal((records, days == 3), (fit.Series[0].Series.Records.Length, fit.Orders[0].Warnings.HasFlag(OrderWarning.OldSales)));
        Assert.Contains(fit.Notes, each => each.Key == note);
    }

    [Fact]
    public void A_bulk_sale_on_the_first_day_of_a_promotion_is_a_one_off()
    {
        IEnumerable<string> rows =
            from day in Enumerable.Range(0, 203)
            let isPromoted = day % 28 is >= 2 and < 7
            select $"{day + 1},{(day > 198 ? "" : day == 198 ? 150 : (isPromoted ? 2 : 1) * (8 + (day % 5)))},{isPromoted}";
        var settings = new FitSettings(new LearnerSettings("forecast")) { Holding = [1], LostSale = [4], Horizon = 1 };

        FitResult fit = Fitter.Fit(SalesFiles.Read(string.Join('\n', rows.Prepend("step,sales,promo"))), settings);

        Assert.InRange(fit.Series[0].Outlook.Load()[0].Mean, 17, 23);
    }

    [Fact]
    public void A_missing_lead_time_is_said_to_be_zero() =>
        Assert.Contains(new Exports("sku,unit_cost,price\n,2,3").Fit().Notes, note => note is { Key: "warning_no_lead_time", Count: 2 });

    /// <summary>The table's shelf has 8 a day for a demand of 10, so it misses 2 a day at a margin of 1.</summary>
    [Fact]
    public void A_backtest_plays_the_users_own_table_and_gives_a_years_saving()
    {
        Backtest backtest = new Exports($"{Priced}\n,2,3,0") { Current = "sku,min,max\na,7,8", Backtest = 4 }.Fit().Backtest!;

        Assert.Equal((28, 1, 0.8), (backtest.Records, backtest.Fitted.FillRate, backtest.Incumbent.FillRate));
        Assert.Equal(2 * 365.2425, backtest.Saving / backtest.Years!.Value, 1e-6);
        Assert.True(backtest.SavingInterval.High <= backtest.Incumbent.Cost);
    }

    /// <summary>The method misses 1 / (1 + 9w) of the demand at a weight of w, and its stock costs a hundred times its fill rate.</summary>
    [Theory]
    [InlineData(0.6, 60)]
    [InlineData(0.9, 90)]
    [InlineData(0.99, 99)]
    [InlineData(1, double.NaN)]
    public void The_cost_of_stock_is_found_at_any_fill_rate_that_can_be_reached(double fillRate, double cost)
    {
        Assert.Equal(cost, EqualFill.StockCostAt(fillRate, Play(1), Play), 1e-9);

        static Tally Play(double weight)
        {
            double met = 9 * weight / (1 + (9 * weight));
            return new Tally { Demand = 1, Sales = met, Ledger = new Ledger { HoldingCost = 100 * met, LostSaleCost = 7 } };
        }
    }
}
