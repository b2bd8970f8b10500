using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Http;
using OpenTelemetry.Metrics;

namespace SimCluster.Hosting;

/// <summary>Gives OpenTelemetry this process's metrics, and readies them for each scrape.</summary>
internal sealed class ProcessMetrics(MonitoredProcess process) : IDisposable
{
    private const string MeterName = "SimCluster";

    private readonly SemaphoreSlim _oneScrape = new(1);
    private readonly ConcurrentQueue<Instrument> _borrowed = new();
    private ProcessSnapshot _seen = new([], null, default);
    private Meter? _meter;

    public void AddTo(MeterProviderBuilder provider) => provider
        .AddMeter(MeterName, "System.Runtime", "Microsoft.Orleans")
        .AddView(Choose)
        .AddPrometheusExporter(exporter =>
        {
            (exporter.ScopeInfoEnabled, exporter.TargetInfoEnabled) = (false, false);
            exporter.ScrapeResponseCacheDurationMilliseconds = 0;
        });

    public async Task Scrape(HttpContext context, RequestDelegate export)
    {
        // OpenMetrics would add a _created series to every counter, which says only when the meter was last replaced.
        context.Request.Headers.Accept = "text/plain; version=0.0.4";

        // The answer is held back until the next scrape may start, so that a slow reader delays no other.
        Stream reader = context.Response.Body;
        using var answer = new MemoryStream();
        await _oneScrape.WaitAsync(context.RequestAborted);
        try
        {
            context.Response.Body = answer;
            Observe();
            await export(context);
        }
        finally
        {
            context.Response.Body = reader;
            _oneScrape.Release();
        }

        await reader.WriteAsync(answer.GetBuffer().AsMemory(0, (int)answer.Length), context.RequestAborted);
    }

    public void Dispose() => _meter?.Dispose();

    private static HashSet<(string Run, int Learners)> Shape(ProcessSnapshot seen) =>
        [.. seen.Runs.Select(run => (run.Run, run.Learners.Count))];

    private void Observe()
    {
        ProcessSnapshot before = _seen;
        _seen = new ProcessSnapshot(process.Board?.Runs ?? [], process.Shards, TimeProvider.System.GetUtcNow());
        if (_meter is null || !Shape(before).SetEquals(Shape(_seen)))
        {
            ReplaceMeter();
        }

        // A counter has no series until its first event, which increase() would then miss.
        foreach (Instrument instrument in _borrowed)
        {
            (instrument as Counter<int>)?.Add(0);
            (instrument as Counter<long>)?.Add(0);
            (instrument as UpDownCounter<int>)?.Add(0);
        }
    }

    /// <summary>
    /// OpenTelemetry keeps a place for every series that an instrument has ever had, and lumps new ones together once its places are
    /// used up. Only disposing the meter frees them.
    /// </summary>
    private void ReplaceMeter()
    {
        _meter?.Dispose();
        _meter = new Meter(new MeterOptions(MeterName) { Scope = this });
        foreach (ObservedMetric metric in MetricNames.Own)
        {
            _ = metric.IsCounter
                ? _meter.CreateObservableCounter(metric.Name, () => metric.Read(_seen), description: metric.Help)
                : (Instrument)_meter.CreateObservableGauge(metric.Name, () => metric.Read(_seen), description: metric.Help);
        }
    }

    private MetricStreamConfiguration Choose(Instrument instrument)
    {
        if (instrument.Meter.Scope == this)
        {
            int series = MetricNames.Own.Single(metric => metric.Name == instrument.Name).Read(_seen).Count();
            return new MetricStreamConfiguration { CardinalityLimit = series + 1 };
        }

        if (MetricNames.Borrowed.FirstOrDefault(metric => metric.Instrument == instrument.Name) is not { } borrowed)
        {
            return MetricStreamConfiguration.Drop;
        }

        _borrowed.Enqueue(instrument);
        return new MetricStreamConfiguration
        {
            Name = borrowed.Rename,
            Description = borrowed.Help,
            TagKeys = borrowed.Label is null ? [] : [borrowed.Label],
        };
    }
}
