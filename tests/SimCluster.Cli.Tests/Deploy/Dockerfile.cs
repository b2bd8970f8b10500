using System.Text.Json;

namespace SimCluster.Cli.Tests.Deploy;

internal static class Dockerfile
{
    public static string[] Entrypoint => JsonSerializer.Deserialize<string[]>(Instructions("ENTRYPOINT").Single())!;

    public static string[] Publish => JsonSerializer.Deserialize<string[]>(Instructions("RUN").Single(run => run.StartsWith('[')))!;

    /// <summary>What follows each use of a keyword.</summary>
    public static IEnumerable<string> Instructions(string keyword, string? file = null) =>
        File.ReadLines(file ?? Repository.PathOf("deploy/Dockerfile"))
            .Where(line => line.StartsWith(keyword + " ", StringComparison.Ordinal))
            .Select(line => line[(keyword.Length + 1)..]);

    /// <summary>The paths in the image that are copies of the checkout's files, each with its source.</summary>
    public static IEnumerable<(string Path, string? Source)> Copies(string context, string file) =>
        Instructions("COPY", Path.Combine(context, file)).Select(copy => copy.Split(' '))
            .Where(words => words[^1].StartsWith('/') && !words[0].StartsWith("--from", StringComparison.Ordinal))
            .Select(words => (words[^1], (string?)Path.Combine(context, words[^2])));
}
