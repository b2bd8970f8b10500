namespace SimCluster.Cli;

internal static class RealPath
{
    /// <summary>Linux gives up on a path after as many links.</summary>
    private const int MostLinks = 40;

    /// <summary>The absolute path with every symbolic link followed. .NET itself follows only a link at the path's end.</summary>
    public static string Of(string path, int linksLeft = MostLinks)
    {
        string real = Path.GetPathRoot(path)!;
        foreach (string part in path[real.Length..].Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries))
        {
            var next = new FileInfo(Path.Combine(real, part));
            real = linksLeft > 0 && next.LinkTarget is { } target ? Of(Path.Combine(real, target), linksLeft - 1) : next.FullName;
        }

        return real;
    }
}
