using System.Security.Cryptography;
using System.Text;

namespace SimCluster.Cli.Tests.Release;

/// <summary>Results may change only on purpose. Fixtures/README.md says when and how to record them again.</summary>
public class SnapshotTests
{
    private const string Paper = "paper", Improving = "improving";

    private const string PapersLearners = "learners=[{algorithm: dp-lcb},{name: tight,algorithm: dp-lcb,confidence: tight},"
        + "{name: pooled,algorithm: dp-lcb,estimator: aggregated},{algorithm: greedy},";

    private static readonly string Fixtures = Repository.PathOf("tests/SimCluster.Cli.Tests/Fixtures");

    /// <summary>Each runs in Fixtures/scenarios. The paper's name every setting that they rest on, and read no sales file.</summary>
    private static readonly Dictionary<string, string[]> Commands = new()
    {
        [$"{Paper}/online"] = ["run", "online.yaml", "--set", "record=null", "--set", PapersLearners + "{algorithm: sail-ce}]"],
        [$"{Paper}/offline"] =
            ["run", "offline.yaml", "--set", "learners=[{algorithm: dp-ucb},{algorithm: greedy},{algorithm: sail}]",
                "--set", "record=null"],
        [$"{Paper}/real-shelf"] = ["run", "real-shelf.yaml", "--set", "episodes=60", "--set", "costs.waste=0", "--set",
            PapersLearners + "{algorithm: fixed,levels: 8,reorder_points: 5}]"],
        [$"{Paper}/reproduce-coverage"] = ["reproduce", "coverage"],
        [$"{Improving}/online"] = ["run", "online.yaml", "--set", "sweep=null", "--set", "record=null"],
        [$"{Improving}/real-shelf"] = ["run", "real-shelf.yaml", "--set", "episodes=60", "--set", "costs.waste=0"],
        [$"{Improving}/shared"] = ["run", "shared.yaml", "--set", "episodes=60", "--set", "max_stock=null"],
        [$"{Improving}/replay"] = ["run", "replay.yaml", "--set", "sweep=null", "--set", "record=null"],
        [$"{Improving}/fit"] = ["fit", "shop.csv", "--holding", "1", "--lost-sale", "3"],
    };

    public static TheoryData<string> Names => [.. Commands.Keys];

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public async Task A_command_gives_the_values_that_were_recorded(string name)
    {
        Outputs.SkipWhereDigitsMayDiffer();
        using var folder = new ScratchFolder();
        (await InProcess.Run(Path.Combine(Fixtures, "scenarios"), [.. Commands[name], "--out", folder.Root])).Succeeded();
        string[] now = [.. Lines(Outputs.Read(folder.Root))];
        string path = Path.Combine(Fixtures, "snapshots", $"{name}.tsv"), kind = name.Split('/')[0];
        if (Environment.GetEnvironmentVariable("SIMCLUSTER_RECORD") == kind)
        {
            await File.WriteAllLinesAsync(path, now);
        }

        // A new column is no change.
        string[] recorded = await File.ReadAllLinesAsync(path), changed = [.. recorded.Except(now)];
        Assert.NotEmpty(recorded);
        Assert.True(changed.Length == 0, $"These have changed:\n{string.Join('\n', changed)}\n"
            + $"If you meant that, record them again with SIMCLUSTER_RECORD={kind}, and read the difference.");
    }

    /// <summary>A digest pins each column. Each learner's mean cost is written out too, so that a difference shows who gained.</summary>
    private static IEnumerable<string> Lines(Dictionary<Column, List<string>> columns)
    {
        List<string> Learners(string field) => columns.GetValueOrDefault(new Column("summary.json", $"learners[].{field}"), []);
        return Learners("name").Zip(Learners("mean_realised_cost"), (name, cost) => $"mean_realised_cost\t{name}\t{cost}").Concat(
            from column in columns
            where column.Key.File.EndsWith(".csv", StringComparison.Ordinal)
            let digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', column.Value)))
            select $"{column.Key.File}\t{column.Key.Name}\t{column.Value.Count}:{Convert.ToHexStringLower(digest, 0, 8)}");
    }
}
