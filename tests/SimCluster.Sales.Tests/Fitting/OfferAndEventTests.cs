using MathNet.Numerics.Distributions;

namespace SimCluster.Sales.Tests;

/// <summary>Six shops sell 20 a day on ordinary days. Each forecast is set against the mean that made the sales.</summary>
public sealed class OfferAndEventTests
{
    private const int Days = 104 * 7, Horizon = 14;

    private static readonly DateOnly s_monday = new(2022, 1, 3);

    [Theory]
    [InlineData(0.1, 1000)]
    [InlineData(0.35, 1000)]
    [InlineData(0.35, 30)]
    public void A_discount_is_forecast_by_its_depth_even_if_offers_sold_out(double coming, int stock)
    {
        Outlook[] days = Fit(day => Sale(20 / Math.Pow(1 - DiscountOn(day), 2), 2 * (1 - DiscountOn(day)), stock)).Outlook.Load();

        AssertNear(20, days[0]);
        AssertNear(20 / Math.Pow(1 - coming, 2), days[4], stock < 1000 ? 0.15 : 0.08);

        double DiscountOn(int day) => day % 28 is < 3 or > 5 ? 0 : day >= Days ? coming : 0.1 + (0.125 * (day / 28 % 3));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    [InlineData(0.02)]
    [InlineData(double.NaN)]
    public void One_wrong_price_changes_little(double wrong) => Assert.All(
        Fit(day => Sale(20, day is Days - 2 or Days + 1 ? wrong : 2)).Outlook.Load(), day => AssertNear(20, day));

    [Fact]
    public void Each_kind_of_promotion_has_its_own_lift_and_is_told_in_the_lessons()
    {
        SeriesFit fit = Fit(day => (day % 28) switch
        {
            2 => Sale(60, promotion: "flyer"),
            9 => Sale(26, promotion: "display"),
            _ => Sale(20),
        });

        AssertNear(60, fit.Outlook.Load()[2]);
        AssertNear(26, fit.Outlook.Load()[9]);
        Assert.InRange(fit.Lessons.Offers.Single(lesson => lesson.Promotion == "flyer").Factor, 2.7, 3.3);
    }

    [Fact]
    public void The_dip_after_a_promotion_is_foreseen()
    {
        Outlook[] days = Fit(day => day % 56 < 7 ? Sale(40, promotion: "yes") : Sale(day % 56 < 21 ? 16 : 20)).Outlook.Load();

        Assert.InRange(days[8].Mean, 15, 18);
    }

    [Fact]
    public void An_event_that_moves_is_foreseen_with_the_days_before_it()
    {
        int[] feasts = [45, 100, 171, 230, 290, 350, 421, 473, 540, 640, 690, Days + 9];
        SeriesFit fit = Fit(
            day => Sale(feasts.Contains(day) ? 10 : feasts.Contains(day + 1) || feasts.Contains(day + 2) ? 40 : 20),
            $"calendar=date,event\n{string.Join('\n', feasts.Select(day => $"{s_monday.AddDays(day):O},Feast"))}");

        Assert.All(fit.Outlook.Load()[5..11].Zip([20, 20, 40, 40, 10, 20]), day => AssertNear(day.Second, day.First, 0.12));
        Assert.Contains(fit.Lessons.Events, lesson => lesson is { Name: "Feast", StepsBefore: 2, Factor: > 1.8 and < 2.2 });
    }

    [Fact]
    public void Paydays_and_days_of_the_year_need_no_calendar()
    {
        Outlook[] days =
            Fit(day => Sale(s_monday.AddDays(day) switch { { Day: 2 } => 30, { Month: 1, Day: 6 } => 50, _ => 20 })).Outlook.Load();

        AssertNear(30, days[1]);
        AssertNear(20, days[3]);
        AssertNear(50, days[5], 0.15);
    }

    [Fact]
    public void A_day_in_stock_for_some_of_its_hours_counts_for_that_share()
    {
        // No day shows its whole demand, so stock-outs alone would leave the mean open.
        Assert.All(Fit(day => Sale(20) with { Stocked = day % 2 == 0 ? 0.25 : 0.75 }).Outlook.Load(), day => AssertNear(20, day));
    }

    [Fact]
    public void A_surprise_carries_over_to_the_next_day_where_it_has_done_so_before()
    {
        var random = new Random(5);
        double[] shocks = [.. Enumerable.Range(0, Days + Horizon).Select(_ => Normal.Sample(random, 0, 0.25))];

        (Outlook[] busy, Outlook[] quiet) = (EndingOn(35), EndingOn(10));

        // The last day also moves the level, and that much of it lasts.
        Assert.InRange(busy[0].Mean / quiet[0].Mean / (busy[7].Mean / quiet[7].Mean), 1.15, 2);

        // Each day's shock comes again on the next.
        Outlook[] EndingOn(double last) =>
            Fit(day => Sale(day == Days - 1 ? last : 20 * Math.Exp(shocks[day] + shocks[Math.Max(day - 1, 0)]))).Outlook.Load();
    }

    [Fact]
    public void The_quantiles_are_those_of_the_demand() =>
        Assert.All(
            Fit(_ => Sale(20)).Outlook.Load(),
                day => Assert.True(day is { Low: 14 or 15, Median: 19 or 20, High: >= 25 and <= 27 }, $"{day}"));

    private static Day Sale(double mean, double price = double.NaN, int stock = 1000, string promotion = "") =>
        new(mean, price, stock, promotion);

    private static void AssertNear(double mean, Outlook day, double share = 0.08) =>
        Assert.InRange(day.Mean, mean * (1 - share), mean * (1 + share));

    private static SeriesFit Fit(Func<int, Day> dayOf, params string[] options)
    {
        var random = new Random(27);
        IEnumerable<string> rows =
            from shop in Enumerable.Range(0, 6)
            from step in Enumerable.Range(0, Days + Horizon)
            let day = dayOf(step)
            let sales = Math.Min(Poisson.Sample(random, day.Mean * day.Stocked), day.Stock)
            select $"rye,{shop},{s_monday.AddDays(step):O},{day.Price},{day.Promotion},"
                + (step >= Days ? "," : $"{sales},{(sales == day.Stock ? "0" : day.Stocked)}");
        string header = "product,location,date,price,promotion,sales,in_stock";
        SalesTable table = SalesFiles.Read(string.Join('\n', rows.Prepend(header)), ["in_stock_column=in_stock", .. options]);
        return Fitter.Fit(table, new FitSettings(new LearnerSettings("forecast")) { Holding = [1], LostSale = [4], Horizon = Horizon })
            .Series[0];
    }

    private sealed record Day(double Mean, double Price, int Stock, string Promotion, double Stocked = 1);
}
