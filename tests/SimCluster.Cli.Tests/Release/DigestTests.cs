using System.Security.Cryptography;
using System.Text;

namespace SimCluster.Cli.Tests.Release;

/// <summary>
/// The values that a release gave must come out of every later one, which may only add files, columns and fields.
/// Fixtures/README.md says how to record a release.
/// </summary>
public class DigestTests
{
    private const string FirstRelease = "0.1.0";

    private static readonly string Scenarios = Repository.PathOf("tests/SimCluster.Cli.Tests/Fixtures/scenarios");
    private static readonly string Digests = Repository.PathOf("tests/SimCluster.Cli.Tests/Fixtures/digests");

    public static TheoryData<string> Cases => [.. DigestCase.All.Select(pinned => pinned.Name)];

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public async Task A_command_gives_the_values_that_each_release_gave(string name)
    {
        Outputs.SkipWhereDigitsMayDiffer();
        DigestCase pinned = DigestCase.All.Single(other => other.Name == name);
        if (Environment.GetEnvironmentVariable("SIMCLUSTER_RECORD_FROM") is { Length: > 0 } releasedAssembly)
        {
            await Record(pinned, releasedAssembly);
        }

        string[] recordings = Directory.GetFiles(Digests, $"{name}.tsv", SearchOption.AllDirectories);
        Assert.True(recordings.Length > 0, $"{name} has no digests. Fixtures/README.md says how to record them.");

        Dictionary<Column, string> now = await Digest(pinned, Tool.Assembly);
        string[] differences = [.. recordings.SelectMany(recording => Differences(pinned, recording, now))];
        Assert.True(differences.Length == 0, $"simcluster {pinned.Command}\n{string.Join('\n', differences)}");
    }

    [Fact]
    public void Every_recording_still_has_its_case() => Assert.Empty(
        Directory.GetFiles(Digests, "*.tsv", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension)
            .Except(DigestCase.All.Select(pinned => pinned.Name)));

    private static IEnumerable<string> Differences(DigestCase pinned, string recording, Dictionary<Column, string> now)
    {
        string release = Path.GetFileName(Path.GetDirectoryName(recording))!;
        string[] lines = File.ReadAllLines(recording);
        Assert.NotEmpty(lines);
        foreach (string[] fields in lines.Select(line => line.Split('\t')))
        {
            var column = new Column(fields[0], fields[1]);
            bool isCorrected = release == FirstRelease && pinned.CorrectedAfterFirstRelease.Contains(column.ToString());
            if (!now.TryGetValue(column, out string? digest))
            {
                yield return $"{pinned.Name}: {column} is missing, and release {release} wrote it.";
            }
            else if (digest != fields[2] && !isCorrected)
            {
                yield return $"{pinned.Name}: {column} has rows:digest {digest}, and had {fields[2]} in release {release}.";
            }
        }
    }

    private static async Task Record(DigestCase pinned, string assembly)
    {
        string release = (await Run(assembly, ["--version"])).Output.Trim();
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(Digests, release)).FullName, $"{pinned.Name}.tsv");
        if (!File.Exists(path))
        {
            Dictionary<Column, string> digests = await Digest(pinned, assembly);
            await File.WriteAllLinesAsync(path, digests.Select(digest => $"{digest.Key.File}\t{digest.Key.Name}\t{digest.Value}"));
        }
    }

    private static async Task<Dictionary<Column, string>> Digest(DigestCase pinned, string assembly)
    {
        using var folder = new ScratchFolder();
        string[] arguments = pinned.Command.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (arguments[0] == "solve")
        {
            folder.Write("printed.json", (await Run(assembly, arguments)).Output);
        }
        else
        {
            await Run(assembly, [.. arguments, "--out", folder.Root]);
        }

        return Outputs.Read(folder.Root).ToDictionary(column => column.Key, column => DigestOf(column.Value));
    }

    private static string DigestOf(List<string> values) =>
        $"{values.Count}:{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', values))), 0, 8)}";

    private static async Task<Finished> Run(string assembly, string[] arguments)
    {
        using var process = new ChildProcess("dotnet", [assembly, .. arguments], Scenarios);
        return (await process.Exit()).Succeeded();
    }
}
