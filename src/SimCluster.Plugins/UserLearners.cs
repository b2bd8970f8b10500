using System.Collections.Concurrent;

namespace SimCluster.Plugins;

/// <summary>
/// The programs and assemblies that whoever started this process has bound. Nothing else can make it start a program or load code:
/// not a scenario, and nothing that a run stores.
/// </summary>
internal sealed class UserLearners(IReadOnlyDictionary<string, string> commands, IReadOnlyList<LearnerKind> plugins, WorkerOptions options)
    : IAsyncDisposable
{
    private readonly ConcurrentDictionary<(string Run, string Learner), WorkerPool> _pools = new();
    private long _cpuMicroseconds;

    public UserLearners()
        : this(new Dictionary<string, string>(), [], new())
    {
    }

    public LearnerCatalog Catalog { get; } = new(LearnerCatalog.ForScenarios.Kinds, plugins);

    public IReadOnlyCollection<string> BoundNames => [.. commands.Keys];

    /// <summary>This process's address, if it is a silo of a cluster, whose messages must say which.</summary>
    public string? Silo { get; set; }

    /// <summary>What all workers have used, as far as they have said.</summary>
    public double CpuSeconds => Interlocked.Read(ref _cpuMicroseconds) / 1e6;

    /// <summary>The code with its version here. If it names one already, they must agree. A worker is started to ask.</summary>
    public async Task<UserCode> Identify(string run, UserCode code) =>
        Require(code, code.IsPlugin ? PluginVersion(code) : VersionOf(await Introduce(run, code.Name)));

    public Task<Introduction> Introduce(string run, string learner) => PoolOf(run, learner).Introduce();

    public Fitting.IOwnLearner ForFit(NamedLearner learner) => new FitWorker(PoolOf(run: "", learner.Name), learner);

    /// <summary>Checks the plug-ins, and gives a step for each of the shard's external learners, which checks its own worker.</summary>
    public IEnumerable<IJointStep> StepsOf(
        string run, int shard, IReadOnlyList<PlannedProductLocation> members, IReadOnlyList<UserCode> ofRun)
    {
        ofRun.Where(code => code.IsPlugin).ToList().ForEach(code => Require(code, PluginVersion(code)));
        return
            from learner in members[0].Setup.Learners.Index()
            where learner.Item.Kind.Name == ExternalLearner.Algorithm
            let code = ofRun.Single(code => !code.IsPlugin && code.Name == learner.Item.Name)
            select new WorkerStep(PoolOf(run, code.Name), shard, members, learner.Index, hello => Require(code, VersionOf(hello)));
    }

    /// <summary>Ends a run's workers at once, so that those which start next read the user's files afresh.</summary>
    public Task Stop(string run) => Task.WhenAll(_pools.Keys.Where(key => key.Run == run)
        .Select(key => _pools.TryRemove(key, out WorkerPool? pool) ? pool.Stop() : Task.CompletedTask));

    /// <inheritdoc cref="LastAnswers.Watch"/>
    public Task WatchWhile(Task saving) => LastAnswers.Watch(saving, _pools.Values, options.Print);

    public async ValueTask DisposeAsync() => await Task.WhenAll(_pools.Values.Select(pool => pool.Stop()));

    private static string VersionOf(Introduction hello) => Wording.Shorten($"{hello.Name} {hello.Version}", 200);

    private UserCode Require(UserCode ofRun, string version) => ofRun.Version is null || ofRun.Version == version
        ? ofRun with { Version = version }
        : throw new LearnerFailedException(
            $"The {(ofRun.IsPlugin ? "plug-in for" : "learner")} {Wording.Quote(ofRun.Name)} is {version}"
            + $"{(Silo is null ? " now" : $" on the silo {Silo}")}, but the run has {ofRun.Version}. "
            + (Silo is null ? "To go on with the changed one, resume the run." : "Give every silo the same one, then run or resume."));

    private string PluginVersion(UserCode code) => plugins.FirstOrDefault(kind => kind.Name == code.Name)?.Assembly
        ?? throw Unbound($"no plug-in with the algorithm {Wording.Quote(code.Name)}", $"{PluginAssemblies.Flag} FILE.dll");

    private WorkerPool PoolOf(string run, string learner) => commands.TryGetValue(learner, out string? command)
        ? _pools.GetOrAdd((run, learner), _ => new WorkerPool(learner, command, options, AddCpuSeconds))
        : throw Unbound(
            $"no command for the external learner {Wording.Quote(learner)}", $"{WorkerOptions.BindingFlag} \"{learner}=python FILE.py\"");

    private LearnerFailedException Unbound(string what, string flag) => new(Silo is null
        ? $"There is {what}. Give one, as in {flag}."
        : $"The silo {Silo} has {what}. Start every silo with one, as in `simcluster serve {flag}`, then run or resume.");

    private void AddCpuSeconds(double seconds) => Interlocked.Add(ref _cpuMicroseconds, (long)(seconds * 1e6));
}
