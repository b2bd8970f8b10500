namespace SimCluster.Sales.Tests;

/// <summary>When a shop is shut, and how far a file has got.</summary>
public class ShopDayTests
{
    private const double None = double.NaN;

    [Theory]
    [InlineData(None, 30, 20)]
    [InlineData(None, 30, 70)]
    [InlineData(0, 30, 70)]
    [InlineData(None, 0.7, 364)]
    public void Each_shop_has_its_own_shut_weekdays_which_carry_on(double whenShut, double mean, int days)
    {
        SalesTable table = new Shop { IsTill = double.IsNaN(whenShut) }.Sell("a@mall", days, _ => 30)
            .Sell("a@office", days, day => day % 7 >= 5 ? whenShut : mean).Sell("a@town", days, day => day % 7 == 2 ? whenShut : 30).Read();

        Assert.Equal(["", "5 6", "2"],
            table.Series.Select(series => string.Join(' ', Enumerable.Range(0, 7).Where(day => series.IsShut(700 + day)))));
        Assert.All(table.Series, series => Assert.DoesNotContain(series.Steps(), series.IsShut));
        Assert.Equal((days, 7), (table.StepCount, table.PeriodsPerEpisode));
    }

    [Theory]
    [InlineData(0, 140, true)]
    [InlineData(105, 140, true)]
    [InlineData(0, 133, true)]
    [InlineData(0, 105, false)]
    [InlineData(126, 140, false)]
    public void The_latest_weeks_decide_whether_Sundays_to_come_are_shut(int from, int until, bool isShut)
    {
        SalesSeries series = new Shop().Sell("a", 140, day => day % 7 == 6 && day >= from && day < until ? 0 : 25).Read().Series[0];

        Assert.Equal(isShut, series.IsShut(146));
        Assert.DoesNotContain(series.Records.ToArray(), record => record.Sales == 0);
    }

    [Theory]
    [InlineData(None)]
    [InlineData(0)]
    public void A_holiday_is_shut_for_the_slow_movers_too(double onHoliday)
    {
        Shop shop = new Shop { IsTill = double.IsNaN(onHoliday) }
            .Sell("fast", 100, day => day == 50 ? onHoliday : 30).Sell("slow", 100, day => day == 50 ? onHoliday : 0.5);
        SalesSeries slow = shop.Read().Series[1];

        Assert.Equal([50], Enumerable.Range(0, 200).Where(slow.IsShut));
        Assert.Equal(99, slow.Records.Length);
        Assert.Equal(100, shop.Read("closed_days=keep", "missing_rows=zero-throughout").Series[1].Records.Length);
    }

    [Theory]
    [InlineData("", 28)]
    [InlineData("0", 29)]
    public void A_last_shut_day_is_past_only_if_it_has_a_figure(string sales, int stepCount)
    {
        SalesTable table = new Shop().Sell("a", 28, _ => 9).Row("a", 28, sales, open: "no").Row("a", 35, "0", open: "no").Read();

        Assert.Equal(stepCount, table.StepCount);
        Assert.Equal([28, 35], Enumerable.Range(0, 99).Where(table.Series[0].IsShut));
    }

    [Fact]
    public void One_row_announces_for_its_whole_shop_and_can_open_a_Sunday()
    {
        SalesTable table = new Shop().Sell("a@x", 56, day => day % 7 == 6 ? None : 9).Sell("b@x", 56, day => day % 7 == 6 ? None : 9)
            .Sell("b@y", 56, _ => 9).Row("a@x", 57, "", open: "no").Row("a@x", 62, "", open: "yes").Read();

        Assert.Equal([57, 69], Enumerable.Range(56, 14).Where(table.Series[1].IsShut));
        Assert.DoesNotContain(Enumerable.Range(0, 70), table.Series[2].IsShut);
    }

    [Fact]
    public void A_weekday_that_is_always_blank_is_shut_and_a_single_blank_is_not()
    {
        Shop shop = new Shop().Sell("a", 55, day => day % 7 == 6 || day == 9 ? None : 20).Row("a", 9, "");
        Enumerable.Range(1, 7).ToList().ForEach(week => shop.Row("a", (7 * week) - 1, ""));
        SalesSeries series = shop.Read().Series[0];

        Assert.Equal((true, true, false), (series.IsShut(6), series.IsShut(55), series.IsShut(9)));
    }

    [Fact]
    public void A_counter_may_be_marked_as_shut_while_its_shop_is_open()
    {
        Shop shop = new Shop().Sell("bread", 56, _ => 9).Sell("fish", 56, day => day % 7 == 0 ? None : 9);
        Enumerable.Range(0, 8).ToList().ForEach(week => shop.Row("fish", 7 * week, "0", open: "no"));

        Assert.Equal([false, true], shop.Read().Series.Select(series => series.IsShut(56)));
    }

    [Theory]
    [InlineData(90)]
    [InlineData(93)]
    [InlineData(455)]
    [InlineData(-45)]
    [InlineData(-45290)]
    public void A_stray_row_moves_nothing(int day)
    {
        Shop shop = new Shop().Sell("a", 90, _ => 9).Sell("b", 90, _ => 9).Sell("c", 90, _ => 9);
        string clean = shop.Read().Show();
        SalesTable table = shop.Row("b", day, "1").Read();

        Assert.Equal((clean, "2024-01-01", 90), (table.Show(), table.StepLabel(0), table.StepCount));
    }

    [Fact]
    public void A_lone_series_with_a_mistyped_year_keeps_its_dates() =>
        Assert.Equal(90, new Shop().Sell("a", 90, _ => 9).Row("a", 420, "8").Read().StepCount);

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_shop_whose_export_is_late_gets_no_zeros(int daysLate)
    {
        var shop = new Shop { IsTill = true };
        foreach (string name in new[] { "x", "y", "z" })
        {
            int days = name == "z" ? 90 - daysLate : 90;
            shop.Sell($"fast@{name}", days, _ => 3).Sell($"slow@{name}", days, _ => 0.5);
        }

        SalesTable table = shop.Read();
        SalesSeries late = table.Series[^1];

        Assert.Equal((90, 89 - daysLate, false, false), (table.StepCount, late.Steps()[^1], late.IsShut(89), late.IsDelisted));
    }

    [Fact]
    public void A_shop_that_closed_for_good_is_delisted_whole() => Assert.Equal(
        [true, false, true],
        new Shop { IsTill = true }.Sell("fast@x", 130, _ => 20).Sell("fast@y", 180, _ => 20).Sell("slow@x", 130, _ => 0.05).Read()
            .Series.Select(series => series.IsDelisted));
}
