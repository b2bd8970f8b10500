namespace SimCluster.Sales.Tests;

public class ShortStepTests
{
    [Theory]
    [InlineData(2, 0.2)]
    [InlineData(6, 0.75)]
    public void A_short_last_week_counts_for_what_its_weekdays_sell(int days, double share)
    {
        var shop = new Shop();
        Enumerable.Range(0, 364 + days).ToList().ForEach(day => shop.Row("a", day, day % 7 < 5 ? "20" : "50"));
        SalesTable table = shop.Read("step=week");
        SalesRecord last = table.Series[0].Records.Load().Span[^1];

        Assert.Equal((53, 1, 1f), (table.StepCount, table.PeriodsPerEpisode, table.Series[0].Records.Load().Span[0].Share));
        Assert.Equal(200, last.Sales);
        Assert.Equal(share, last.Share, 0.002);
    }

    [Fact]
    public void Short_months_at_both_ends_are_scaled_and_shut_Sundays_are_no_loss()
    {
        var shop = new Shop();
        Enumerable.Range(21, 80).Where(day => day % 7 != 6).ToList().ForEach(day => shop.Row("a", day, "10"));
        SalesSeries series = shop.Read("step=month").Series[0];

        Assert.Equal("270 250 260 260", series.Show());
        Assert.Equal([9 / 27f, 1, 1, 9 / 26f], series.Records.ToArray().Select(record => record.Share));
    }

    [Fact]
    public void A_week_sold_out_only_if_one_of_its_days_did()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 16).Select(day => $"{Shop.DateOf(day)},10,{(day is 9 or 15 ? 10 : 15)}\n");

        Assert.Equal("70/75 70/70 70/70", SalesFiles.Read("date,sales,stock\n" + string.Concat(rows), "step=week").Show());
    }

    [Theory]
    [InlineData(20, 140, 1 / 7.0, 1)]
    [InlineData(40, 100, 2 / 7.0, 5 / 7.0)]
    [InlineData(140, 140, 1, 1)]
    public void Stubs_at_the_turn_of_the_year_count_for_their_days(int week53, int week1, double share53, double share1)
    {
        string file = "year,week,sales\n" + string.Concat(Enumerable.Range(1, 52).Select(week => $"2024,{week},140\n"))
            + $"2024,53,{week53}\n2025,1,{week1}\n2025,2,140\n";
        SalesRecord[] records = SalesFiles.Read(file).Series[0].Records.ToArray();

        Assert.All(records, record => Assert.Equal(140, record.Sales));
        Assert.Equal(((float)share53, (float)share1), (records[52].Share, records[53].Share));
    }

    [Fact]
    public void Week_0_is_the_rest_of_the_week_before() =>
        Assert.Equal("7 7 7", SalesFiles.Read("year,week,sales\n2024,51,7\n2024,52,3\n2025,0,4\n2025,1,7").Show());

    [Theory]
    [InlineData("2024,52|2024,53", "2025 week 1", "2026 week 1")]
    [InlineData("FY24,51|FY24,52", "2025 week 1", "2026 week 1")]
    [InlineData("2022,53|2023,53|2024,52", "2024 week 53", "2025 week 52")]
    public void Labels_past_the_end_run_into_the_next_year(string weeks, string next, string later)
    {
        SalesTable table = SalesFiles.Read("year,week,sales\n" + weeks.Replace("|", ",9\n") + ",9");

        Assert.Equal((next, later), (table.StepLabel(table.StepCount), table.StepLabel(table.StepCount + 52)));
    }

    [Theory]
    [InlineData(6, true)]
    [InlineData(1, false)]
    public void A_last_week_in_which_every_series_fell_alike_was_cut_by_the_export(int fallen, bool isCut)
    {
        var shop = new Shop(1, 7);
        Enumerable.Range(0, 6).ToList().ForEach(item => shop.Sell($"{item}", 30, week => week == 29 && item < fallen ? 60 : 200));

        Assert.Equal(isCut ? 200 : 60, shop.Read().Series[0].Records.Load().Span[^1].Sales, isCut ? 50.0 : 20);
    }

    [Fact]
    public void Periods_of_4_4_and_5_weeks_each_get_a_level_and_a_date()
    {
        var shop = new Shop(1, 7);
        Array.ForEach([0, 4, 8, 13, 17, 21, 26], week => shop.Row("a", week, "9"));
        SalesTable table = shop.Read();

        Assert.Equal((3, Shop.DateOf(7 * 30), Shop.DateOf(7 * 39)), (table.PeriodsPerEpisode, table.StepLabel(7), table.StepLabel(9)));
    }
}
