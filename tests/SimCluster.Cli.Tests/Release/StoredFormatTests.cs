using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using StackExchange.Redis;

namespace SimCluster.Cli.Tests.Release;

/// <summary>
/// What a release stored must open in every later one. A fixture holds an unfinished run in its folder "run", beside the results with
/// which that release finished it. Never change one: Fixtures/README.md says how to add more.
/// </summary>
public class StoredFormatTests
{
    /// <summary>No fixture with curves was stopped before this episode.</summary>
    private const int EpisodesPlayed = 6;

    /// <summary>Learners whose names begin so have improved since a fixture was made, and finish its run in their new way.</summary>
    private static readonly string[] Improved = ["forecast", "thompson", "informed"];

    private static readonly string Fixtures = Repository.PathOf("tests/SimCluster.Cli.Tests/Fixtures");

    public static TheoryData<string> EmbeddedRuns =>
    [
        "format-1/online", "format-1/offline-sweep", "format-1/history",
        .. Zips().Where(zip => zip.Contains("/embedded/", StringComparison.Ordinal)),
    ];

    public static TheoryData<string> Clusters =>
        ["format-1/cluster", .. Zips().Where(zip => zip.EndsWith("/redis.zip", StringComparison.Ordinal))];

    [SkippableTheory]
    [MemberData(nameof(EmbeddedRuns))]
    public async Task An_embedded_run_finishes_with_the_values_of_its_release(string fixture)
    {
        using var folder = new ScratchFolder();
        string copy = Unpack(fixture, folder);

        AssertTookUpItsState(copy, await Tool.Run(folder, ["resume", Path.Combine(copy, "run"), .. FlagsFor(fixture)]));

        Outputs.SkipWhereDigitsMayDiffer();
        AssertSameValues(copy);
    }

    /// <summary>A cluster lists all of its runs in one record, so each fixture is a whole Redis, and its runs share a silo.</summary>
    [SkippableTheory]
    [MemberData(nameof(Clusters))]
    public async Task Every_run_in_Redis_finishes_with_the_values_of_its_release(string fixture)
    {
        using RealCluster cluster = await RealCluster.Start();
        string copy = Unpack(fixture, cluster.Folder);
        using ConnectionMultiplexer redis = await cluster.ConnectToRedis();
        foreach (string[] hash in File.ReadLines(Path.Combine(copy, "redis.tsv")).Select(line => line.Split('\t')))
        {
            await redis.GetDatabase().HashSetAsync(hash[0], [new("etag", hash[1]), new("data", Convert.FromBase64String(hash[2]))]);
        }

        await cluster.StartSilo();
        string[] runs = [.. Directory.GetDirectories(copy, "run", SearchOption.AllDirectories).Select(run => Path.GetDirectoryName(run)!)];
        Assert.NotEmpty(runs);
        foreach (string run in runs)
        {
            AssertTookUpItsState(run, await cluster.Run("resume", Path.Combine(run, "run"), "--redis", cluster.Address));
        }

        Outputs.SkipWhereDigitsMayDiffer();
        Assert.All(runs, AssertSameValues);
    }

    [Fact]
    public async Task A_newer_folder_is_refused_and_left_alone()
    {
        using var folder = new ScratchFolder();
        string run = Path.Combine(Unpack("format-1/online", folder), "run"), state = Path.Combine(run, "state.sqlite");
        File.WriteAllText(Path.Combine(run, "run.json"), """{"format": 99}""");
        byte[] before = File.ReadAllBytes(state);

        Finished refused = await Tool.Run(folder, "resume", run);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("run.json: It was written by a newer SimCluster", refused.Errors);
        Assert.Equal(before, File.ReadAllBytes(state));
    }

    private static string[] FlagsFor(string fixture)
    {
        if (!fixture.EndsWith("/python.zip", StringComparison.Ordinal))
        {
            return [];
        }

        Python.Require("numpy");
        return ["--learner", $"mine={Python.Command(Path.Combine(Fixtures, "scenarios", "mine.py"))}"];
    }

    private static IEnumerable<string> Zips() => Directory.GetFiles(Fixtures, "*.zip", SearchOption.AllDirectories)
        .Select(zip => Path.GetRelativePath(Fixtures, zip).Replace('\\', '/'));

    /// <summary>Copies a zip's or a folder's files, and returns where they are.</summary>
    private static string Unpack(string fixture, ScratchFolder folder)
    {
        string source = Path.Combine(Fixtures, fixture), copy = folder.PathOf(Path.GetFileNameWithoutExtension(fixture));
        if (File.Exists(source))
        {
            ZipFile.ExtractToDirectory(source, copy);
            return copy;
        }

        Directory.CreateDirectory(Path.Combine(copy, "run"));
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            File.Copy(file, Path.Combine(copy, Path.GetRelativePath(source, file)));
        }

        return copy;
    }

    /// <summary>Starting again would give the same values, so they alone do not show that the stored state was read.</summary>
    private static void AssertTookUpItsState(string fixture, Finished resumed)
    {
        string name = Path.GetFileName(fixture);
        bool startedAgain = resumed.Succeeded().Errors.Contains("Nothing of this run was saved", StringComparison.Ordinal);
        using var summary = JsonDocument.Parse(File.ReadAllText(Path.Combine(fixture, "run", "summary.json")));
        bool replayed = summary.RootElement.GetProperty("performance").GetProperty("replayed_episodes").GetInt64() > 0;

        Assert.True(startedAgain == (name == "killed-before-first-save"), $"{name}: it started again: {startedAgain}.");
        Assert.True(replayed == (name == "killed-before-first-checkpoint"), $"{name}: it replayed episodes: {replayed}.");
    }

    private static void AssertSameValues(string fixture)
    {
        Dictionary<Column, List<string>> before = Outputs.Read(fixture), now = Outputs.Read(Path.Combine(fixture, "run"));
        List<string> learners = before[new Column("units.csv", "learner")];
        foreach ((Column column, List<string> expected) in before.Where(one => IsCompared(one.Key)))
        {
            string where = $"{Path.GetFileName(fixture)}: {column}";
            Assert.True(now.TryGetValue(column, out List<string>? actual), $"{where} is missing.");
            Assert.True(actual.Count == expected.Count, $"{where} has {actual.Count} rows, and had {expected.Count}.");
            int row = Enumerable.Range(0, expected.Count).FirstOrDefault(row => actual[row] != expected[row] && IsBound(column, row), -1);
            if (row >= 0)
            {
                Assert.Fail($"{where} is {actual[row]} in row {row + 1}, and was {expected[row]}.");
            }
        }

        // A learner that had lost its totals would end far lower, and one that had lost what it learned far higher.
        foreach (string learner in learners.Where(IsImproved).Distinct())
        {
            Assert.InRange(TotalCost(now, learner), 0.8 * TotalCost(before, learner), 1.2 * TotalCost(before, learner));
        }

        // What is said to be trapped is a diagnosis, and no result. Figures that span learners move with an improved one.
        bool IsCompared(Column column) => !column.Name.Contains("trapped")
            && (!learners.Any(IsImproved) || (before.ContainsKey(column with { Name = "learner" }) && !column.Name.Contains("rank")));

        bool IsBound(Column column, int row) =>
            !before.TryGetValue(column with { Name = "learner" }, out List<string>? names) || !IsImproved(names[row])
            || (column.File == "regret.csv" && int.Parse(before[column with { Name = "episode" }][row]) <= EpisodesPlayed
                && Path.GetFileName(fixture) != "killed-before-first-save");
    }

    private static bool IsImproved(string learner) => Improved.Any(name => learner.StartsWith(name, StringComparison.Ordinal));

    private static double TotalCost(Dictionary<Column, List<string>> results, string learner) =>
        results[new Column("units.csv", "learner")].Zip(results[new Column("units.csv", "realised_cost")])
            .Where(row => row.First == learner && row.Second != "").Sum(row => double.Parse(row.Second, CultureInfo.InvariantCulture));
}
