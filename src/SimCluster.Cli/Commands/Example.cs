using System.Reflection;
using System.Text.RegularExpressions;

namespace SimCluster.Cli;

/// <summary>A scenario that ships inside the tool. It goes by its file's name, and its first line describes it.</summary>
internal sealed partial record Example(string Name, string Yaml)
{
    private const string Folder = "examples/", Extension = ".yaml", Try = "# Try: ";

    public static IReadOnlyList<Example> All =>
    [
        .. Tool.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal) && name.EndsWith(Extension, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(name => new Example(name[Folder.Length..^Extension.Length], Read(name))),
    ];

    public string Description => Yaml.Split('\n')[0].TrimStart('#').Trim();

    /// <summary>The command that it is for, if that is not run.</summary>
    public string? Command => Yaml.Split('\n').FirstOrDefault(line => line.StartsWith(Try, StringComparison.Ordinal))?[Try.Length..];

    /// <summary>The files of data that it names, by their paths relative to it.</summary>
    public IEnumerable<(string Path, string Text)> SalesFiles =>
        SalesFile().Matches(Yaml).Select(match => match.Value).Distinct()
            .Where(path => Tool.GetManifestResourceInfo(Folder + Path.GetFileName(path)) is not null)
            .Select(path => (path, Read(Folder + Path.GetFileName(path))));

    private static Assembly Tool => typeof(Example).Assembly;

    private static string Read(string resource)
    {
        using var reader = new StreamReader(Tool.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"(?<=[ \[])[\w-]+\.csv")]
    private static partial Regex SalesFile();
}
