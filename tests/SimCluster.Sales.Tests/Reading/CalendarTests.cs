using static SimCluster.Sales.Tests.SalesFiles;

namespace SimCluster.Sales.Tests;

public sealed class CalendarTests
{
    private static readonly DateOnly s_monday = new(2024, 3, 18);

    [Theory]
    [InlineData("price", "2.5", "2")]
    [InlineData("Unit Price (€)", "\"2,50 €\"", "2")]
    [InlineData("sell_price", "$2.50", "$2.00")]
    public void Prices_are_found_by_their_header_and_later_rows_announce_them(string header, string usual, string coming)
    {
        SalesTable table = Read($"date,sales,{header}\n2024-03-18,4,{usual}\n2024-03-19,5,0\n2024-03-20,6,free\n2024-03-21,,{coming}");

        Assert.Equal([2.5f, float.NaN, float.NaN, 2], table.Series[0].Prices);
        Assert.Equal((3, 2), (table.StepCount, table.Count("unusable_prices")));
    }

    [Fact]
    public void A_rows_total_is_not_taken_for_a_price()
    {
        SalesTable table = Read("date,sales,price\n2024-03-18,4,10\n2024-03-19,2,5\n2024-03-20,6,15");

        Assert.Empty(table.Series[0].Prices);
        Assert.Equal(2, table.Count("prices_are_totals"));
    }

    [Fact]
    public void A_promotions_text_is_its_kind() => Assert.Equal(
        ["Flyer", "", "Flyer"],
        Read("date,sales,promo\n2024-03-18,4,Flyer\n2024-03-19,2,no\n2024-03-20,6,yes\n2024-03-21,6,flyer").Series[0].PromotionKinds);

    [Fact]
    public void The_most_specific_row_wins_and_a_price_that_was_paid_stands()
    {
        SalesTable table = Read(Week(), """
            calendar=date,until,product,location,price,promotion
            2024-03-26,,rye,1,1,
            24.03.2024,26.03.2024,RYE,,1.5,flyer
            """);

        Assert.All(table.Series.Take(2), rye => Assert.Equal([6, 7, 8], rye.PromotedSteps));
        Assert.Equal([2, 1.5f, 1], table.Series[0].Prices[6..]);
        Assert.Equal([2, 1.5f, 1.5f], table.Series[1].Prices[6..]);
        Assert.Empty(table.Series[2].PromotedSteps);
    }

    [Fact]
    public void Events_and_closures_hold_for_the_locations_that_they_name()
    {
        SalesTable table = Read(Week(), "calendar=date,location,event,open\n2024-03-20,,Fair,\n2024-03-27,2,Works,no");

        Assert.Equal([(2, "Fair")], table.Series[0].Events);
        Assert.Equal([(2, "Fair"), (9, "Works")], table.Series[1].Events);
        Assert.Equal([false, true, false, true], table.Series.Select(series => series.IsShut(9)));
    }

    [Fact]
    public void Weekly_sales_take_an_event_of_any_day_and_a_promotion_of_most_days()
    {
        SalesSeries series = Read(
            "date,sales\n2024-03-04,5\n2024-03-11,6\n2024-03-18,7", "periods=1",
            "calendar=date,until,event,promotion\n2024-03-13,,Fair,\n2024-03-23,2024-03-29,,yes").Series[0];

        Assert.Equal([(1, "Fair")], series.Events);
        Assert.Equal([3], series.PromotedSteps);
    }

    [Fact]
    public void A_row_that_matches_nothing_is_named_by_its_line() => Assert.Contains(
        Read(Week(), "calendar=date,product,event\n2024-03-20,rye,Fair\n2024-03-21,oats,Fair").Notes,
        note => note.IsWarning && note.Text.StartsWith("calendar, line 3: the sales file has no 'oats'", StringComparison.Ordinal));

    [Theory]
    [InlineData("date,note\n2024-03-20,x", "needs a column named date, and one or more of")]
    [InlineData("date,event\nsoon,Fair", "Give a date")]
    [InlineData("date,until,event\n2024-03-20,2024-03-19,Fair", "ends before it begins")]
    [InlineData("date,open\n2024-03-20,perhaps", "Give yes or no")]
    [InlineData("date,product,open\n2024-03-20,rye,no", "Leave the product blank")]
    [InlineData("date,price\n2024-03-20,about 2", "Give the price of one unit")]
    [InlineData("date,event\n3,Fair", "Give a date such as")]
    public void A_bad_calendar_is_refused_with_its_cure(string calendar, string cure) =>
        Assert.Contains(cure, Refusal(Week(), $"calendar={calendar}"), StringComparison.Ordinal);

    [Fact]
    public void Public_holidays_move_with_easter()
    {
        IEnumerable<DateOnly> goodFridays = Read(Week(), "holidays=de").Series[0].Events
            .Where(each => each.Name == "Good Friday").Select(each => s_monday.AddDays(each.Step));

        Assert.Equal([new(2024, 3, 29), new(2025, 4, 18), new(2026, 4, 3)], goodFridays);
    }

    [Fact]
    public void Every_country_on_offer_has_named_holidays() => Assert.All(PublicHolidays.Countries, country =>
    {
        IReadOnlyList<(int Step, string Name)> events = Read(Week(), $"holidays={country}").Series[0].Events;
        Assert.InRange(events.Count, 6, 100);
        Assert.All(events, each => Assert.NotEmpty(each.Name));
    });

    private static string Week() => string.Join('\n', (
        from product in "rye spelt".Split(' ')
        from location in Enumerable.Range(1, 2)
        from day in Enumerable.Range(0, 7)
        select $"{product},0{location},{s_monday.AddDays(day):O},{3 + day},2").Prepend("product,location,date,sales,price"));
}
