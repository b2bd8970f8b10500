using Microsoft.Playwright;

namespace SimCluster.Cli.Tests.Pages;

public sealed class FitPageTests : IDisposable
{
    private const int Periods = 40;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task Any_series_can_be_found_by_keyboard_with_all_its_periods()
    {
        await using Browser browser = await Browser.Start();
        IPage page = browser.Page;
        await browser.Open(Report());
        await browser.Shows("p", "left over at the end of a period costs 0.2, and a lost sale 1.");
        Assert.Equal(2, await page.Locator("dd", new() { HasText = "unknown" }).CountAsync());

        await page.GetByRole(AriaRole.Searchbox).FillAsync("store 61, product 23");
        await browser.Shows(".lookup [role=status]", "1 to 1 of 1 that match, among 390");
        Assert.Equal(["23", "61", "unknown", "unknown"], (await FirstRow()).Where((_, column) => column is < 2 or > 5));
        await page.Keyboard.PressAsync("Enter");
        await browser.Shows(".detail h3", "Product 23, location 61");
        Assert.Equal(
            File.ReadLines(_folder.PathOf("levels.csv")).Where(row => row.StartsWith("23,61,")).Select(row => row.Split(',')[3]),
            await page.Locator(".detail td:nth-child(2)").AllTextContentsAsync());
        Assert.Equal(Periods, await page.Locator(".detail tbody tr").CountAsync());

        await page.GetByRole(AriaRole.Searchbox).FillAsync("");
        await page.Locator(".lookup select").First.SelectOptionAsync("60");
        await page.Locator(".found th button", new() { HasText = "mean demand" }).PressAsync("Enter");
        Assert.Equal(["130", "60"], (await FirstRow()).Take(2));
        await page.Keyboard.PressAsync("Enter");
        Assert.Equal(["1", "60"], (await FirstRow()).Take(2));
        Assert.Empty(browser.Faults);

        Task<IReadOnlyList<string>> FirstRow() => page.Locator(".found tbody tr:first-child td").AllTextContentsAsync();
    }

    [SkippableFact]
    public async Task A_search_finds_whole_numbers_whatever_the_order_and_shows_nothing_stale()
    {
        await using Browser browser = await Browser.Start();
        (IPage page, ILocator search) = (browser.Page, browser.Page.GetByRole(AriaRole.Searchbox));
        await browser.Open(Report());

        await page.Locator(".found th button", new() { HasText = "mean demand" }).ClickAsync();
        await search.FillAsync("product 12");
        await browser.Shows(".lookup [role=status]", "1 to 3 of 3 that match");
        await search.FillAsync("store 61 product 1");
        await browser.Shows(".detail h3", "Product 1, location 61");
        await search.FillAsync("nothing of the kind");
        await browser.Shows(".lookup [role=status]", "None of the 390");
        Assert.Equal("", await page.Locator(".detail").TextContentAsync());
    }

    [SkippableFact]
    public async Task A_link_opens_a_series_with_its_history_and_a_suppliers_whole_list_prints()
    {
        await using Browser browser = await Browser.Start();
        IPage page = browser.Page;
        (await Tool.Run(_folder, "init", "orders")).Succeeded();
        (await Tool.Run(_folder, [.. Example.All.Single(one => one.Name == "orders").Command!.Split(' ')[1..], "--backtest", "4"]))
            .Succeeded();
        await browser.Open(new Uri(_folder.PathOf("tonight/report.html")).AbsoluteUri);
        await browser.Shows(".finding", "a year");
        Assert.Equal("Check these first", await page.Locator("h2").First.TextContentAsync());

        await page.EvaluateAsync("() => location.hash = 'open=milk&at=market'");
        await browser.Shows(".detail h3", "Product milk, location market");
        await browser.Shows(".detail .legendtext", "Forecast");
        Assert.Contains(
            "2025-12-15", await page.EvaluateAsync<string>("() => document.querySelector('.detail .plot').data[2].hovertext[0]"));

        await page.EvaluateAsync("() => location.hash = 'show=ordered'");
        int ordered = File.ReadLines(_folder.PathOf("tonight/orders.csv")).Skip(1).Count(row => row.Split(',')[2] != "0");
        await browser.Shows(".lookup [role=status]", $"1 to 12 of {ordered} that match");
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await page.EvaluateAsync("() => dispatchEvent(new Event('beforeprint'))");
        Assert.Equal(ordered, await page.Locator("tbody tr:visible").CountAsync());
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task On_a_dark_phone_a_swipe_over_a_chart_scrolls_and_no_table_is_cut()
    {
        await using Browser browser = await Browser.Start(
            new() { ViewportSize = new() { Width = 390, Height = 844 }, HasTouch = true, IsMobile = true, ColorScheme = ColorScheme.Dark });
        IPage page = browser.Page;
        await browser.Open(Report());
        const string Plot = "[...document.querySelectorAll('.plot')][2]", Range = $"String({Plot}._fullLayout.yaxis.range)";
        await page.WaitForFunctionAsync("() => [...document.querySelectorAll('figure')].every(one => one.querySelector('.main-svg'))");
        double before = await page.EvaluateAsync<double>($"() => ({Plot}.scrollIntoView({{ block: 'center' }}), scrollY)");
        string range = await page.EvaluateAsync<string>(Range);

        ICDPSession screen = await page.Context.NewCDPSessionAsync(page);
        for (int step = 0; step <= 10; step++)
        {
            await screen.SendAsync("Input.dispatchTouchEvent", new()
            {
                ["type"] = step == 0 ? "touchStart" : step < 10 ? "touchMove" : "touchEnd",
                ["touchPoints"] = step < 10 ? new object[] { new { x = 200, y = 470 - (15 * step) } } : [],
            });
        }

        await page.WaitForFunctionAsync($"() => scrollY > {before} + 60");
        Assert.Equal(range, await page.EvaluateAsync<string>(Range));
        Assert.True(await page.EvaluateAsync<bool>(
            "() => [document.documentElement, ...document.querySelectorAll('.table')].every(one => one.scrollWidth <= one.clientWidth)"));

        const string Paper = $"{Plot}._fullLayout.paper_bgcolor";
        Assert.NotEqual("#ffffff", await page.EvaluateAsync<string>(Paper));
        Assert.Equal("#ffffff", await page.EvaluateAsync<string>($"() => (dispatchEvent(new Event('beforeprint')), {Paper})"));
        Assert.Empty(browser.Faults);
    }

    /// <summary>130 products in three stores, with no stock data. A product with a higher number sells more.</summary>
    private string Report()
    {
        IEnumerable<string> rows =
            from product in Enumerable.Range(1, 130)
            from store in Enumerable.Range(60, 3)
            from day in Enumerable.Range(0, 2 * Periods)
            select $"{product},{store},{new DateOnly(2024, 1, 1).AddDays(day):yyyy-MM-dd},{product + (day % 7)}";
        string file = _folder.Write("sales.csv", string.Join('\n', rows.Prepend("product,store,date,sales")));
        var settings = new FitSettings(new(FitSettings.KaplanMeier))
        {
            Holding = [.. Enumerable.Repeat(0.2, Periods)],
            LostSale = [.. Enumerable.Repeat(1.0, Periods)],
        };
        FitWriter.Write(Fitter.Fit(SalesReader.Read(file, new() { Periods = Periods }), settings), file, _folder.Root);
        return new Uri(_folder.PathOf(FitWriter.Report)).AbsoluteUri;
    }
}
