namespace SimCluster.Sales.Tests;

/// <summary>Which steps without a sale count as a demand of zero.</summary>
public class LullTests
{
    private const double None = double.NaN;

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_tills_missing_days_are_zeros_up_to_the_end_of_the_file(int seed)
    {
        double[] means = [0.05, 0.3, 1, 2, 12];
        Shop till = new(seed) { IsTill = true }, full = new(seed);
        foreach (double mean in means)
        {
            till.Sell($"{mean}", 364, _ => mean);
            full.Sell($"{mean}", 364, _ => mean);
        }

        Assert.Equal(full.Read().Show(), till.Read().Show());
        Assert.All(till.Read().Series, series => Assert.Equal((false, 363), (series.IsDelisted, series.Steps()[^1])));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_lone_slow_mover_has_zeros_and_no_shut_days(int seed)
    {
        SalesSeries series = new Shop(seed) { IsTill = true }.Sell("a", 364, _ => 0.1 * seed).Read().Series[0];

        Assert.InRange(series.Records.Length, 0.9 * series.StepCount, series.StepCount);
        Assert.DoesNotContain(Enumerable.Range(0, 400), series.IsShut);
    }

    [Theory]
    [InlineData(1, 20, false)]
    [InlineData(1, 20, true)]
    [InlineData(1, 4, true)]
    [InlineData(7, 120, false)]
    [InlineData(7, 120, true)]
    public void A_fast_sellers_absent_weeks_are_gaps(int daysInStep, double mean, bool hasSlowMover)
    {
        Shop shop = new Shop(1, daysInStep) { IsTill = true }
            .Sell("fast", 140, step => step * daysInStep / 7 % 5 == 4 ? None : mean).Sell("other", 140, _ => hasSlowMover ? 0.8 : 50)
            .Sell("third", 140, _ => 30);
        SalesSeries fast = shop.Read().Series[0];

        Assert.InRange(fast.Mean(), 0.92 * mean, 1.08 * mean);
        Assert.False(fast.IsDelisted);
    }

    [Fact]
    public void Where_zeros_are_written_a_missing_row_is_a_gap() =>
        Assert.Equal(160, new Shop().Sell("a", 200, day => day % 5 == 2 ? None : 1).Sell("b", 200, _ => 1).Read().Series[0].Records.Length);

    [Fact]
    public void A_month_that_the_whole_export_lacks_is_not_zero_even_for_a_slow_mover()
    {
        SalesTable table = new Shop { IsTill = true }.Sell("fast", 200, day => day / 30 == 3 ? None : 15)
            .Sell("slow", 200, day => day / 30 == 3 ? None : 0.2).Read();

        Assert.Equal([.. Enumerable.Range(0, 200).Where(day => day / 30 != 3)], table.Series[1].Steps());
    }

    [Fact]
    public void Occasional_large_orders_and_whole_packs_have_zeros_between_them()
    {
        var random = new Random(1);
        Shop shop = new Shop { IsTill = true }.Sell("bulk", 300, _ => random.Next(4) == 0 ? 40 : None).Sell("daily", 300, _ => 9);
        foreach (int day in Enumerable.Range(0, 300).Where(_ => random.Next(5) > 0))
        {
            shop.Row("packs", day, $"{6 * random.Next(1, 4)}");
        }

        Assert.All(shop.Read().Series, series => Assert.InRange(series.Records.Length, 299, 300));
    }

    [Fact]
    public void A_product_that_is_not_sold_on_one_weekday_has_zeros_on_it()
    {
        SalesSeries wine = new Shop { IsTill = true }.Sell("bread", 70, _ => 20).Sell("wine", 70, day => day % 7 == 6 ? 0 : 20)
            .Read().Series[1];

        Assert.Equal((70, 0, false), (wine.Records.Length, wine.Records.Load().Span[69].Sales, wine.IsShut(76)));
    }

    [Fact]
    public void Steady_sales_on_half_of_the_dates_are_refused_with_both_cures()
    {
        var random = new Random(1);
        Shop shop = new Shop(1, 7).Sell("a", 150, _ => random.Next(100) < 45 ? None : 100);

        Assert.Matches("--missing-rows zero.*--missing-rows no-record", Assert.Throws<BadInputException>(() => shop.Read()).Message);
        Assert.InRange(shop.Read("missing_rows=no-record").Series[0].Mean(), 95, 105);
        Assert.InRange(shop.Read("missing_rows=zero").Series[0].Mean(), 45, 65);
    }

    [Theory]
    [InlineData("a,1,,2,1,,,1|b,50,52,,47,51,49,55", "a@ 1 0 2 1 0 0 1; b@ 50 52 _ 47 51 49 55")]
    [InlineData("a,1,,2,0,0,,1|b,50,52,,47,51,49,55", "a@ 1 _ 2 0 0 _ 1; b@ 50 52 _ 47 51 49 55")]
    public void A_pivot_tables_blanks_are_missing_rows(string rows, string records) =>
        Assert.Equal(records, SalesFiles.Read("sku,1,2,3,4,5,6,7\n" + rows.Replace('|', '\n')).Show());

    [Theory]
    [InlineData(20, 1, false)]
    [InlineData(20, 5, false)]
    [InlineData(20, 5, true)]
    [InlineData(2, 14, false)]
    [InlineData(2, 14, true)]
    [InlineData(0.5, 90, true)]
    public void Zeros_before_a_launch_are_not_demand(double mean, int days, bool isTill)
    {
        Shop shop = new Shop { IsTill = isTill }.Sell("new", 200, day => day < 200 - days ? 0 : mean).Sell("old", 200, _ => 10);

        Assert.InRange(shop.Read().Series[0].Steps()[0], 200 - days, 203 - days);
        Assert.Equal(0, shop.Read("leading_zeros=keep", "missing_rows=zero-throughout").Series[0].Steps()[0]);
    }

    [Fact]
    public void A_first_sale_of_one_unit_does_not_make_a_launch() =>
        Assert.Equal(101, new Shop().Sell("a", 100, _ => 0).Row("a", 100, "1").Read().Series[0].Records.Length);

    [Theory]
    [InlineData(1, false, 1100)]
    [InlineData(1, true, 1100)]
    [InlineData(1, true, 890)]
    [InlineData(7, false, 178)]
    [InlineData(7, true, 178)]
    [InlineData(7, true, 84)]
    public void A_seasonal_product_keeps_its_off_season_and_is_not_delisted(int daysInStep, bool isTill, int steps)
    {
        SalesSeries roses = new Shop(1, daysInStep) { IsTill = isTill }
            .Sell("roses", steps, step => step * daysInStep % 364 is >= 160 and < 210 ? 40 : 0).Sell("staple", steps, _ => 30)
            .Read().Series[0];

        Assert.Equal((steps, false), (roses.Records.Length, roses.IsDelisted));
    }

    [Theory]
    [InlineData(1, 20, 5)]
    [InlineData(1, 2, 20)]
    [InlineData(7, 100, 3)]
    public void A_steady_sellers_run_of_zeros_is_an_empty_shelf(int daysInStep, double mean, int length)
    {
        Shop shop = new Shop(1, daysInStep).Sell("a", 150, step => step >= 100 && step < 100 + length ? 0 : mean).Sell("b", 150, _ => 9);

        Assert.DoesNotContain(shop.Read().Series[0].Steps(), step => step >= 100 && step < 100 + length);
        Assert.Equal(150, shop.Read("zero_runs=keep").Series[0].Records.Length);
    }

    [Fact]
    public void A_product_that_sells_in_bursts_keeps_its_zeros() => Assert.Equal(
        190, new Shop().Sell("a", 190, day => day % 30 < 10 ? 20 : 0).Sell("b", 190, _ => 9).Read().Series[0].Records.Length);

    [Theory]
    [InlineData(1, 10, 70, None, true)]
    [InlineData(1, 10, 25, 0, true)]
    [InlineData(1, 0.5, 90, None, true)]
    [InlineData(7, 50, 6, None, true)]
    [InlineData(7, 50, 8, 0, true)]
    [InlineData(1, 10, 8, None, false)]
    [InlineData(1, 10, 8, 0, false)]
    [InlineData(7, 50, 2, None, false)]
    [InlineData(1, 0.05, 40, None, false)]
    public void A_product_is_delisted_once_it_has_been_gone_too_long_for_its_pace(
        int daysInStep, double mean, int stepsGone, double since, bool isDelisted)
    {
        SalesTable table = new Shop(1, daysInStep) { IsTill = double.IsNaN(since) }
            .Sell("a", 300, step => step < 300 - stepsGone ? mean : since).Sell("b", 300, _ => 10).Read();

        Assert.Equal((isDelisted, false, 300), (table.Series[0].IsDelisted, table.Series[1].IsDelisted, table.StepCount));
    }

    [Fact]
    public void Zeros_that_last_to_the_end_are_kept_as_a_fall() =>
        Assert.Equal(100, new Shop().Sell("a", 100, day => day < 92 ? 20 : 0).Read().Series[0].Records.Length);

    [Fact]
    public void A_product_that_is_out_of_stock_or_announced_again_is_not_delisted()
    {
        Shop shop = new Shop().Sell("a", 120, day => day < 60 ? 10 : None).Sell("b", 120, _ => 10);
        string flags = "product,date,in_stock\n" + string.Concat(Enumerable.Range(60, 60).Select(day => $"a,{Shop.DateOf(day)},no\n"));

        Assert.True(shop.Read().Series[0].IsDelisted);
        Assert.False(shop.Read($"in_stock={flags}").Series[0].IsDelisted);
        Assert.False(shop.Row("a", 120, "").Read().Series[0].IsDelisted);
    }
}
