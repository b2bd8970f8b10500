using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace SimCluster.Cli.Tests.Pages;

/// <summary>One page in headless Chromium, watched for errors, dialogs and requests to anywhere but its own address.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public IPage Page => page;

    public IEnumerable<string> Faults => _faults;

    public static async Task<Browser> Start(BrowserNewPageOptions? device = null)
    {
        string program = ExternalProgram.Require("chromium");
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser chromium = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,

            // Chromium's own services would call out too, so no name resolves.
            Args = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        IPage page = await chromium.NewPageAsync(device);
        page.SetDefaultTimeout(120_000);
        return new Browser(playwright, chromium, page);
    }

    public async Task Open(string address)
    {
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) => FaultIf(message.Type == "error", message.Text);
        page.Request += (_, request) => FaultIf(
            !request.Url.StartsWith(address, StringComparison.Ordinal) && !request.Url.StartsWith("blob:", StringComparison.Ordinal),
            $"Requested {request.Url}");
        page.Dialog += (_, dialog) =>
        {
            _faults.Enqueue($"Showed a dialog: {dialog.Message}");
            _ = dialog.DismissAsync();
        };
        await page.GotoAsync(address);
    }

    /// <summary>Opens the page of a process that may still be starting.</summary>
    public async Task OpenWhenServed(string address, ChildProcess server)
    {
        await Eventually.True(() => server.Errors.Contains(address) || server.HasExited, () => server.Errors);
        await Open(address);
    }

    /// <summary>Waits until every chart has drawn a line, a point, a bar or a tile, and counts them.</summary>
    public async Task<int> DrawnCharts()
    {
        await page.WaitForFunctionAsync("""
            () => document.querySelector('figure')
              && [...document.querySelectorAll('figure')]
                .every(chart => chart.querySelector('.scatterlayer path[d], .barlayer path[d], .heatmaplayer image'))
            """);
        return await page.Locator("figure").CountAsync();
    }

    /// <summary>Waits for an element that is visible and has this in its text.</summary>
    public Task Shows(string selector, string text) => page.Locator(selector, new() { HasText = text }).First.WaitForAsync();

    /// <summary>Presses the first button with this text, and reads the file that it saves.</summary>
    public async Task<string> Saved(string button)
    {
        IDownload file = await page.RunAndWaitForDownloadAsync(() => page.Locator("button", new() { HasText = button }).First.ClickAsync());
        return await File.ReadAllTextAsync(await file.PathAsync());
    }

    /// <summary>A name must be spelled out in a table, a legend and under the pointer, and must have made no element.</summary>
    public async Task AssertShownAsText(string name)
    {
        await Shows("td", name);
        await Shows(".legendtext", name);
        string hover = await page.EvaluateAsync<string>("""
            () => {
              const plot = document.querySelector('.plot');
              Plotly.Fx.hover(plot, [{ curveNumber: plot.data.findIndex(trace => trace.hovertext), pointNumber: 0 }]);
              return plot.querySelector('.hovertext').textContent;
            }
            """);
        Assert.StartsWith(name, hover, StringComparison.Ordinal);
        Assert.Equal(0, await page.Locator("main img, main a[href=x]").CountAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private void FaultIf(bool isFault, string fault)
    {
        if (isFault)
        {
            _faults.Enqueue(fault);
        }
    }
}
