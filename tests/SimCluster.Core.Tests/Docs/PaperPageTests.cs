using System.Text.RegularExpressions;

namespace SimCluster.Core.Tests.Docs;

/// <summary>docs/paper.md sends its reader to code and tests by name, so a rename must not leave it behind.</summary>
public class PaperPageTests
{
    private static readonly string s_page = File.ReadAllText(Repository.PathOf("docs/paper.md"));

    [Fact]
    public void Every_type_and_member_that_it_cites_exists()
    {
        string[] sources = [.. new[] { "src", "tests" }
            .SelectMany(folder => Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories))
            .Select(path => Regex.Replace(File.ReadAllText(path), "//.*", ""))];
        ILookup<string, string> sourcesByType = sources
            .SelectMany(source => Captures(source, @"\b(?:class|struct|interface|enum|record(?: struct)?) ([A-Z]\w+)")
                .Select(type => (type, source)))
            .ToLookup(found => found.type, found => found.source);
        string[] cited = Captures(s_page, @"`([A-Z]+[a-z]\w*(?:\.\w+)?)`");

        Assert.NotEmpty(cited);
        Assert.All(cited, name =>
        {
            string[] parts = name.Split('.');
            Assert.True(sourcesByType[parts[0]].Any(source => Regex.IsMatch(source, $@"\b{parts[^1]}\b")), $"{name} does not exist.");
        });
    }

    [Fact]
    public void Every_source_file_and_folder_that_it_cites_exists()
    {
        string[] cited = Captures(s_page, @"\b((?:src|tests|examples)/[\w./-]*\w)");

        Assert.NotEmpty(cited);
        Assert.All(cited, path => Assert.True(Path.Exists(Repository.PathOf(path)), $"{path} does not exist."));
    }

    private static string[] Captures(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => match.Groups[1].Value)];
}
