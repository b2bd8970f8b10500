using System.Text.Json.Nodes;
using CsvHelper;

namespace SimCluster.Reports.Tests.Runs;

/// <summary>A scenario played with no cluster, and the folder that its results were written to.</summary>
internal sealed class WrittenRun : IDisposable
{
    public const string TwoEstimators = """
        episodes: 150
        periods: 4
        max_stock: 20
        fleet: {products: 5, locations: 4}
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: 5}
        learners:
          - {name: apart, algorithm: thompson, estimator: period-wise}
          - {name: pooled, algorithm: thompson, estimator: aggregated}

        """;

    public const string TwoGroups = "fleet.groups=[{name: steady}, {name: seasonal, demand: {season: {amplitude: 0.8}}}]";

    public const string History = "demand={type: history, file: sales.csv}";

    public static readonly string[] Offline =
        ["logging={type: uniform, up_to: 20}", "learners=[{name: ucb, algorithm: dp-ucb}, {name: saa, algorithm: greedy}]"];

    private readonly ScratchFolder _inputs = new(), _outputs = new();

    /// <summary>Plays <see cref="TwoEstimators"/> with some keys changed, as by --set.</summary>
    public WrittenRun(params string[] changes)
    {
        var random = new Random(1);
        _inputs.Write("sales.csv", "product,location,date,sales\n" + string.Concat(Enumerable.Range(0, 3 * 160).Select(row =>
            $"=p{row / 160},007,{new DateOnly(2024, 1, 1).AddDays(row % 160):yyyy-MM-dd},{random.Next(4 + row / 160)}\n")));
        string scenario = changes.Contains(History)
            ? TwoEstimators.Replace("fleet:", "# fleet:").Replace("episodes:", "# episodes:")
            : TwoEstimators;
        Plan = RunPlanner.Read(_inputs.Write("scenario.yaml", scenario), changes);
        using var writer = new RunWriter(Plan, _outputs.Root);
        foreach (CellPlan cell in Plan.Cells)
        {
            Play(cell, writer);
        }

        var ticks = new LogHistogram();
        Array.ForEach([0.01, 0.02, 0.5], ticks.Add);
        Progress = new RunProgress("test", RunPhase.Finished, Plan.Episodes, Plan.Episodes, Plan.ProductLocations)
        {
            Load = new()
            {
                ElapsedSeconds = 1.5,
                WarmUpSeconds = 0.5,
                EpisodesPlayed = 6000,
                TickSeconds = ticks,
                CheckpointSeconds = 1,
                ShardSeconds = 4,
            },
        };
        writer.Curves.Add(Curves);
        Summary = writer.Finish([new TickTimes(0, 1, 0, 0, 0, 0.5, 1)], Progress,
            new ProcessFigures(WallSeconds: 2, CpuSeconds: null, PeakMemoryBytes: 1 << 20));
        Json = JsonNode.Parse(Text("summary.json"))!;
    }

    public string Folder => _outputs.Root;

    public RunPlan Plan { get; }

    public List<CurvePoint> Curves { get; } = [];

    public RunProgress Progress { get; }

    public RunSummary Summary { get; }

    public JsonNode Json { get; }

    public IEnumerable<string> Files => Directory.GetFiles(_outputs.Root, "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(_outputs.Root, path)).Order();

    public string Text(string file) => File.ReadAllText(_outputs.PathOf(file));

    public List<Dictionary<string, string>> Rows(string file)
    {
        using var reader = CsvReader.FromFile(_outputs.PathOf(file), new CsvReaderOptions { Separator = ',' });
        var rows = new List<Dictionary<string, string>>();
        while (reader.Read())
        {
            rows.Add(reader.Headers.ToDictionary(column => column, column => reader.GetString(column)));
        }

        return rows;
    }

    /// <summary>One learner's column of units.csv.</summary>
    public double[] Column(string learner, string column) =>
        [.. Rows("units.csv").Where(row => row["learner"] == learner).Select(row => double.Parse(row[column]))];

    public void Dispose()
    {
        _inputs.Dispose();
        _outputs.Dispose();
    }

    private byte[]? InputOf(ShardPlan shard) => Plan.Source.HasInputs ? Plan.Source.InputOf(shard) : null;

    private void Play(CellPlan cell, RunWriter writer)
    {
        ShardPlan[] shards = [.. Plan.Shards.Where(shard => shard.Cell.Index == cell.Index)];
        Player[] players =
            [.. shards.SelectMany(
                shard => Plan.Source.Open(shard, InputOf(shard)).Select(productLocation => new Player(shard, productLocation)))];
        var demand = new double[cell.Periods];
        for (int episode = 0; episode < cell.Episodes; episode++)
        {
            foreach (Player player in players)
            {
                player.Planned.Setup.DrawDemand(player.Planned.Random, episode, demand);
                player.State.Play(demand);
            }

            for (int group = CurvePoint.WholeFleet; group < (cell.Groups.Count > 1 ? cell.Groups.Count : 0); group++)
            {
                Player[] members = [.. players.Where(player => group == CurvePoint.WholeFleet || player.Shard.Group.Index == group)];
                Curves.AddRange(cell.Learners.Select((_, learner) => PointOf(members, cell.Index, group, learner, episode + 1)));
            }
        }

        foreach (ShardPlan shard in shards)
        {
            writer.Add(shard, [.. players.Where(player => player.Shard.Index == shard.Index).Select(player => player.Result)]);
        }
    }

    private CurvePoint PointOf(Player[] players, int cell, int group, int learner, int episode)
    {
        (var tally, var sizes) = (new PointTally(), new ClusterSums());
        foreach (Player player in players)
        {
            tally.Add(player.Planned.Key, player.State.Read(learner), player.Planned.Setup.Grid.Step, Plan.Scoring.Exact);
            sizes.Add(player.Planned.Key, 1);
        }

        return tally.ToPoint(cell, group, learner, episode, sizes);
    }

    private sealed record Player(ShardPlan Shard, PlannedProductLocation Planned)
    {
        public ProductLocation State { get; } = ProductLocation.Create(Planned.Setup, Planned.Random);

        public ProductLocationResult Result => ProductLocationResult.Of(Planned.Key, State);
    }
}
