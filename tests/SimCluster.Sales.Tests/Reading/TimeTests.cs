using static SimCluster.Sales.Tests.SalesFiles;

namespace SimCluster.Sales.Tests;

public class TimeTests
{
    [Theory]
    [InlineData("2024-02-28|2024-02-29|2024-03-02", "daily", "2024-02-28")]
    [InlineData("20240228|20240229|20240302", "daily", "2024-02-28")]
    [InlineData("2024-02-28T23:30:00-05:00|2024-02-29 00:00|2024/3/2 1:15 PM", "daily", "2024-02-28")]
    [InlineData("28-Feb-24|Thursday, February 29th, 2024|2. März 2024", "daily", "2024-02-28")]
    [InlineData("28/02/24|29/02/24|2024-03-02", "daily", "2024-02-28")]
    [InlineData("24/02/28|24/02/29|24/03/02", "daily", "2024-02-28")]
    [InlineData("2024年2月28日|2024年2月29日|2024年3月2日", "daily", "2024-02-28")]
    [InlineData("2024-12-23|2024-12-30|2025-01-13", "weekly", "2024-12-23")]
    [InlineData("2024-W52|2025-W01|W3 2025", "weekly", "2024-12-23")]
    [InlineData("202452|202501|202503", "weekly", "2024-12-23")]
    [InlineData("2023-12-31|2024-01-31|2024-03-31", "monthly", "2023-12")]
    [InlineData("2023-12|2024-01|03/2024", "monthly", "2023-12")]
    [InlineData("Dec-23|January 2024|2024M03", "monthly", "2023-12")]
    [InlineData("d_1999|d_2000|d_2002", "numbered", "step 1999")]
    [InlineData("9.0|10.0|12.0", "numbered", "step 9")]
    public void Times_lie_on_even_steps(string times, string unit, string first)
    {
        var table = Read("date\tsales\n" + string.Concat(times.Split('|').Select((time, index) => $"{time}\t{index + 1}\n")));

        Assert.Equal(("1 2 0 3", $"{unit} steps", first), (table.Show(), table.StepUnit, table.StepLabel(0)));
    }

    [Theory]
    [InlineData("year,week,sales\n2023,52,1\n2024,1,2\n2024,3,3", "1 2 0 3")]
    [InlineData("year,month,sales\n2023,Dec,1\n2024,Jan,2\n2024,Mar,3", "1 2 0 3")]
    [InlineData("year,month,day,sales\n2023,12,31,1\n2024,1,1,2", "1 2")]
    [InlineData("week,date,sales\n1,2024-01-01,1\n1,2024-01-02,2", "1 2")]
    [InlineData("episode,period,sales\n5,2,1\n6,1,2", "_ 1 _ 2")]
    [InlineData("episode,period,sales\n0,0,1\n0,2,2\n1,0,3", "1 _ 2 3")]
    [InlineData(",a\n2024-01-01,1\n2024-01-02,2", "a@ 1 2")]
    [InlineData("week,p1,p2\n1,3,4\n2,5,6", "p1@ 3 5; p2@ 4 6")]
    [InlineData("id,item_id,key1,store_id,d_9,d_10,Total\nx,a,b,c,1,2,3", "a@c 1 2")]
    public void Time_may_take_several_columns_or_the_header(string file, string expected) =>
        Assert.Equal(expected, Read(file, "periods=3").Show());

    [Fact]
    public void Day_and_month_are_never_guessed()
    {
        const string File = "date,sales\n03/04/2024,1\n03/05/2024,2";

        Assert.Contains(
            ":2: '03/04/2024' is ambiguous, and no other date settles it. "
                + "Give --date-order dmy for 3 April 2024, or --date-order mdy for 4 March",
            Refusal(File));
        Assert.Equal("daily steps", Read(File, "date_order=mdy").StepUnit);
        Assert.Equal("monthly steps", Read(File, "date_order=dmy").StepUnit);
    }

    [Fact]
    public void A_date_off_the_weekly_beat_does_not_make_the_file_daily()
    {
        const string File = "date,sales\n2024-01-01,1\n2024-01-08,2\n2024-01-16,3\n2024-01-22,4\n2024-01-29,5";

        Assert.Contains(":4: Most dates are 7 days apart", Refusal(File));
        Assert.Equal("1 2 3 4 5", Read(File, "step=week").Show());
    }

    [Fact]
    public void A_week_of_five_periods_skips_the_days_that_never_appear()
    {
        string file = "date,sales\n" + string.Concat(new[] { 4, 5, 8, 9, 10, 11, 12, 15, 16, 17 }.Select(day => $"2024-01-{day},{day}\n"));
        var table = Read(file, "periods=5");

        Assert.Equal(("4 5 8 9 10 11 12 15 16 17", 2), (table.Show(), table.Count("skipped_weekdays")));
        Assert.Equal(["Thu", "Fri", "Mon", "Tue", "Wed"], Enumerable.Range(0, 5).Select(table.PeriodLabel));
        Assert.Equal("4 5 _ _ 8 9 10 11 12 _ _ 15 16 17", Read(file).Show());
    }
}
