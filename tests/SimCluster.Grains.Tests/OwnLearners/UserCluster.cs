using System.Collections.Concurrent;

namespace SimCluster.Grains.Tests.OwnLearners;

/// <summary>Two silos that each bind the learner `mine` to a script of their own, and load the same plug-ins.</summary>
public sealed class UserCluster : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly List<UserLearners> _users = [];

    public UserCluster()
    {
        Grains = new GrainCluster(() =>
        {
            lock (_users)
            {
                Dictionary<string, string> commands = new() { ["mine"] = Python.Command(ScriptOf(_users.Count)) };
                var options = new WorkerOptions { Processes = 1, Timeout = TimeSpan.FromSeconds(30), Print = Printed.Enqueue };
                _users.Add(new(commands, Kinds, options) { Silo = $"number-{_users.Count}" });
                return _users[^1];
            }
        });
        Directory.CreateDirectory(Pids);
        Mend(script => script);
    }

    internal static IReadOnlyList<LearnerKind> Kinds { get; } =
        PluginAssemblies.Load([typeof(SamplePlugin.SmoothedSales).Assembly.Location, typeof(UserCluster).Assembly.Location]);

    internal GrainCluster Grains { get; }

    internal ConcurrentQueue<string> Printed { get; } = new();

    /// <summary>Every worker that has served a batch has left a file here, named after its process.</summary>
    internal string Pids => _folder.PathOf("pids");

    public Task InitializeAsync() => Grains.InitializeAsync();

    public async Task DisposeAsync()
    {
        await Grains.DisposeAsync();
        await Task.WhenAll(_users.Select(users => users.DisposeAsync().AsTask()));
    }

    public void Dispose()
    {
        Grains.Dispose();
        _folder.Dispose();
    }

    /// <summary>Gives the silos, or one of them, the unruly learner with a change.</summary>
    internal void Mend(Func<string, string> change, int? silo = null)
    {
        string script = change(File.ReadAllText(Repository.PathOf("python/tests/learners/unruly.py")));
        Array.ForEach<int>(silo is { } only ? [only] : [0, 1], each => File.WriteAllText(ScriptOf(each), script));
    }

    /// <summary>Three products in four shops, one of which is recorded in each product.</summary>
    internal RunPlan Plan(string fault = "none at all", params string[] changes) => RunPlanner.Parse(
        $$$"""
        episodes: 16
        periods: 3
        max_stock: 12
        fleet: {products: 3, locations: 4}
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: {uniform: [2, 6], per: product}}
        record: {locations: [L2]}
        learners:
          - {name: mine, algorithm: external, options: {fault: {{{fault}}}, pids: '{{{Pids}}}'}}
          - {algorithm: smoothed-sales, options: {margin: 1}}
          - {algorithm: greedy}
        """,
        catalog: new(LearnerCatalog.ForScenarios.Kinds, Kinds), overrides: changes);

    /// <summary>All that a finished run gives, its trajectories included.</summary>
    internal static async Task<(RunOutcome Outcome, byte[] Trajectories)> Collect(RunClient client, RunPlan plan)
    {
        RunProgress end = await client.Follow(_ => { });
        Assert.True(end.Phase == RunPhase.Finished, end.Problem);
        List<Trajectory> kept = [];
        foreach (int shard in plan.Recorded.Select(position => position.Shard).Distinct())
        {
            kept.AddRange(await client.TrajectoriesOf(shard));
        }

        return (await RunOutcome.Collect(client, plan), StoredBytes.Pack(writer => kept.ForEach(one => one.Save(writer))));
    }

    internal async Task<(RunOutcome Outcome, byte[] Trajectories)> Play(RunPlan plan, WaveState? waves = null) =>
        await Collect((await Grains.Start(plan, waves)).Client, plan);

    private string ScriptOf(int silo) => _folder.PathOf($"learner-{silo}.py");
}
