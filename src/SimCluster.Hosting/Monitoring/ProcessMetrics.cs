using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Http;
using OpenTelemetry.Metrics;

namespace SimCluster.Hosting;

/// <summary>Gives OpenTelemetry this process's metrics, and readies them for each scrape.</summary>
internal sealed class ProcessMetrics(MonitoredProcess process) : IDisposable
{
    private const string MeterName = "SimCluster";

    /// <summary>Each answer is a copy that lives until it has been read, and with many groups and learners it is megabytes.</summary>
    private const int MostUnreadAnswers = 8;

    private readonly SemaphoreSlim _oneScrape = new(1), _unreadAnswers = new(MostUnreadAnswers);
    private readonly ConcurrentQueue<Instrument> _borrowed = new();
    private Dictionary<string, Measurement<double>[]> _seen = [];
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
        await _unreadAnswers.WaitAsync(context.RequestAborted);
        try
        {
            await SlowReaders.Write(context, await Export(context, export));
        }
        finally
        {
            _unreadAnswers.Release();
        }
    }

    public void Dispose() => _meter?.Dispose();

    /// <summary>The answer is made in memory, so that a slow reader does not keep the next scrape from starting.</summary>
    private async Task<ReadOnlyMemory<byte>> Export(HttpContext context, RequestDelegate export)
    {
        // OpenMetrics would add a _created series to every counter, which says only when the meter was last replaced.
        context.Request.Headers.Accept = "text/plain; version=0.0.4";
        Stream reader = context.Response.Body;
        using var answer = new MemoryStream();
        await _oneScrape.WaitAsync(context.RequestAborted);
        try
        {
            context.Response.Body = answer;
            Observe();
            await export(context);
            return answer.GetBuffer().AsMemory(0, (int)answer.Length);
        }
        finally
        {
            context.Response.Body = reader;
            _oneScrape.Release();
        }
    }

    private static bool AreSameSeries(Measurement<double>[] before, Measurement<double>[] now) => before.Length == now.Length
        && before.Zip(now).All(pair => pair.First.Tags.SequenceEqual(pair.Second.Tags, comparer: null));

    private void Observe()
    {
        var snapshot = new ProcessSnapshot(process.Board?.Runs ?? [], process.Shards, process.IsServing, TimeProvider.System.GetUtcNow());
        Dictionary<string, Measurement<double>[]> before = _seen;
        _seen = MetricNames.Own.ToDictionary(metric => metric.Name, metric => metric.Read(snapshot).ToArray());
        if (_meter is null || !_seen.All(metric => AreSameSeries(before[metric.Key], metric.Value)))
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
                ? _meter.CreateObservableCounter(metric.Name, () => _seen[metric.Name], description: metric.Help)
                : (Instrument)_meter.CreateObservableGauge(metric.Name, () => _seen[metric.Name], description: metric.Help);
        }
    }

    private MetricStreamConfiguration Choose(Instrument instrument)
    {
        if (instrument.Meter.Scope == this)
        {
            return new MetricStreamConfiguration { CardinalityLimit = _seen[instrument.Name].Length + 1 };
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
