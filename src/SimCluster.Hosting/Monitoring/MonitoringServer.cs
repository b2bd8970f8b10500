using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace SimCluster.Hosting;

/// <summary>The read-only routes of --http.</summary>
internal sealed class MonitoringServer(
    WebApplication web, ProcessMetrics metrics, LiveFeed feed, LastScrape lastScrape, IPEndPoint endpoint) : IAsyncDisposable
{
    private const string PlainText = "text/plain; charset=utf-8", Json = "application/json; charset=utf-8";

    private static readonly Lazy<byte[]> Page = new(() => Encoding.UTF8.GetBytes(LivePage.Html()));

    public string Url => $"http://{endpoint}/";

    public LastScrape LastScrape => lastScrape;

    public LiveFeed Feed => feed;

    public static async Task<MonitoringServer> Start(HostAndPort address, MonitoredProcess process)
    {
        IPEndPoint endpoint = Ports.Claim(address.Flag, address.Resolve(), address.Port);
        var (metrics, feed, lastScrape) = (new ProcessMetrics(process), new LiveFeed(process), new LastScrape(TimeProvider.System));
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        PlainHost.Configure(builder);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(endpoint);
            kestrel.AddServerHeader = false;
        });
        SlowReaders.Limit(builder.WebHost);
        builder.Services.AddOpenTelemetry().WithMetrics(metrics.AddTo);

        WebApplication web = builder.Build();
        web.Use((context, next) => SlowReaders.CutOff(context, next, TimeProvider.System));
        web.Use(OnlyRead);
        web.UseOpenTelemetryPrometheusScrapingEndpoint(
            null, null, "/metrics", branch => branch.Use(lastScrape.Watch).Use(metrics.Scrape), null);
        web.Run(context => Answer(context, process, feed));
        await web.StartAsync();
        return new MonitoringServer(web, metrics, feed, lastScrape, endpoint);
    }

    public async ValueTask DisposeAsync()
    {
        feed.End("The command that served this page has ended, so the page has stopped moving. Its terminal says why.");
        await feed.LastWord.UntilHeard();
        using var soon = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await web.StopAsync(soon.Token);
        await web.DisposeAsync();
        metrics.Dispose();
    }

    private static Task OnlyRead(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";

        // The page states the rest of its policy itself, but a browser takes this part only from a header.
        headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "no-referrer";
        if (HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method))
        {
            return next(context);
        }

        headers.Allow = "GET, HEAD";
        return Send(context, StatusCodes.Status405MethodNotAllowed, PlainText, "This server is read-only.\n"u8.ToArray());
    }

    private static async Task Answer(HttpContext http, MonitoredProcess process, LiveFeed feed) => await (http.Request.Path.Value switch
    {
        "/" => SendPage(http, feed),
        "/ending.json" =>
            Send(http, StatusCodes.Status200OK, Json, await feed.LastWord.Hear(waits: true, http.RequestAborted) ?? [.. "{}"u8]),
        "/live.json" => (await feed.LastWord.Hear(waits: false, http.RequestAborted) ?? await feed.Read()) is { } runs
            ? Send(http, StatusCodes.Status200OK, Json, runs)
            : Send(http, StatusCodes.Status503ServiceUnavailable, Json, """{"problem":"The cluster does not answer."}"""u8.ToArray()),
        "/healthz" => process.IsHealthy()
            ? Send(http, StatusCodes.Status200OK, PlainText, "ok\n"u8.ToArray())
            : Send(http, StatusCodes.Status503ServiceUnavailable, PlainText, "starting or stopping\n"u8.ToArray()),
        _ => Send(http, StatusCodes.Status404NotFound, PlainText, "Try /, /live.json, /metrics or /healthz.\n"u8.ToArray()),
    });

    private static Task SendPage(HttpContext http, LiveFeed feed)
    {
        feed.LastWord.Expect();
        return Send(http, StatusCodes.Status200OK, "text/html; charset=utf-8", Page.Value);
    }

    private static async Task Send(HttpContext context, int status, string contentType, byte[] body)
    {
        (context.Response.StatusCode, context.Response.ContentType, context.Response.ContentLength) = (status, contentType, body.Length);
        await SlowReaders.Write(context, body);
    }
}
