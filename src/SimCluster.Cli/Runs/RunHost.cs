using Microsoft.Extensions.DependencyInjection;

namespace SimCluster.Cli;

/// <summary>Where a run is played, an embedded silo or a cluster, and the page that shows it.</summary>
internal sealed class RunHost(ClusterAccess? cluster, UserLearners users) : IAsyncDisposable
{
    private static readonly TimeSpan PatienceForSilos = TimeSpan.FromSeconds(30);

    private readonly MonitoredProcess _monitored = new();

    // A silo takes a second to start, which the other core can spend while the scenario is read.
    private readonly Task<EmbeddedSilo>? _embedded = cluster is null ? Task.Run(() => EmbeddedSilo.Start(users)) : null;
    private MonitoringServer? _server;
    private ClusterConnection? _cluster;
    private CancellationToken _stop;

    public UserLearners Users => users;

    public EmbeddedSilo? Embedded { get; private set; }

    /// <summary>A cluster's silos have pages and metrics of their own.</summary>
    public bool IsWatched => cluster is not null || _server is not null;

    /// <summary>A client has no clock to post the run's progress for its metrics, so it posts what it hears.</summary>
    public RunBoard? ClientBoard => _cluster is null ? null : _monitored.Board;

    /// <summary>Null for an embedded run, which has nothing outside this process to wait for.</summary>
    public StallWatch? WatchStalls(string run, Action<string> report) => _cluster is null ? null : new StallWatch(_cluster, run, report);

    /// <summary>Does what can fail for reasons outside the run, before a folder is made for it.</summary>
    public async Task Connect(string? http, CancellationToken stop)
    {
        _stop = stop;
        if (http is not null)
        {
            _server = await MonitoringServer.Start(HostAndPort.Parse("--http", http), _monitored);
            Terminal.Note($"Live page: {_server.Url}");
        }

        if (cluster is not null)
        {
            _cluster = await ClusterConnection.Open(cluster, PatienceForSilos, Terminal.Note, stop);
            _monitored.Board = new RunBoard(TimeProvider.System);
        }
    }

    public async Task<IGrainFactory> Enter(RunFolder folder)
    {
        if (_embedded is not null)
        {
            Embedded = await _embedded;
            Embedded.StoreIn(folder.StatePath);
            _monitored.Board = Embedded.Services.GetRequiredService<RunBoard>();
            _monitored.Shards = Embedded.Services.GetRequiredService<LocalShards>();
        }

        (_monitored.IsHealthy, _monitored.OwnRun) = (() => true, folder.Manifest.Run);
        return _monitored.Grains = _cluster?.Grains ?? Embedded!.Grains;
    }

    /// <summary>Tells the live page how the run ended. An embedded run's storage must still be open.</summary>
    public Task ShowEnding(RunPlan plan, RunProgress last, LiveStatus ending) =>
        _server?.Feed.End(new LiveRun(plan, last, []) { Ending = ending }) ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (_server?.LastScrape.Patience is { } patience && _monitored.Board?.Runs.Any(run => run.Phase != RunPhase.Running) == true)
        {
            Terminal.Note(
                $"Waiting up to {Math.Ceiling(patience.TotalSeconds)} s for Prometheus to read the last figures. Ctrl-C skips this.");
            await _server.LastScrape.Wait(patience, _stop);
        }

        await (_server?.DisposeAsync() ?? default);
        await (_cluster?.DisposeAsync() ?? default);
    }
}
